/** Properties about some of the steps: {@code after}, {@code within} and {@code settles}. */
package horizons;
