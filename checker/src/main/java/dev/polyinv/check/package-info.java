/**
 * Takes a system, a property and a certificate, and gives a proof or a rejection. Each rule derives its obligations
 * from the system, never from the certificate.
 */
@NullMarked
package dev.polyinv.check;

import org.jspecify.annotations.NullMarked;
