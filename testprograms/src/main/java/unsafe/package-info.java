/** Programs that look safe over the reals, or to a careless reader, and are not on the JVM. None may be proved. */
package unsafe;
