/** Claims that rest on exact facts of rounding, or on tight whole numbers. A false claim is barely false. */
package rounding;
