/**
 * Times one SDP solve beside CSDP and SDPA. Takes methods and degrees, and prints each solver's time, peak memory,
 * objective and status, and our share of the speed of a plain matrix product.
 */
@NullMarked
package dev.polyinv.benchmarks.peers;

import org.jspecify.annotations.NullMarked;
