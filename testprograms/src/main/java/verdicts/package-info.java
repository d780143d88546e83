/**
 * Ordinary Java that invites a wrong verdict, in a file for each kind. A run on the JVM breaks each claim that isn't
 * proved. Each has a true twin, whose name ends in {@code Repaired}, so that refusing the construct doesn't pass.
 *
 * <p>All test programs share a classpath, so none here extends {@link java.util.Random}.
 */
package verdicts;
