/** States the verdict that a test program must get. The analyzer's {@code ProgramsTest} holds it to that. */
package expect;
