/**
 * Programs to try polyinv on. Every property here is proved. The systems of {@code Running}, {@code Switched} and
 * {@code HigherDimensions} are from Adjé, Garoche and Magron's paper on property-based polynomial invariants.
 */
package examples;
