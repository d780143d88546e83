/** Each hazard that {@code @Safe} rules out, wherever it can be, and code that only just avoids it. */
package safety;
