/** False claims whose counterexamples are hard to find or to replay, and true ones that a careless search would break. */
package counterexamples;
