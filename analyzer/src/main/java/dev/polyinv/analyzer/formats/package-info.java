/** Takes the results of a check or an audit, and gives them in the format that the user chose. */
@NullMarked
package dev.polyinv.analyzer.formats;

import org.jspecify.annotations.NullMarked;
