/** Relations among whole numbers, counted loops, and wrap-around on purpose. A false claim is barely false. */
package relations;
