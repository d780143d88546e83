package dev.polyinv.frontend.machine;

/** Something unusual that a path takes to happen, and that the user should hear of if it changes the system. */
public sealed interface Supposition {
    /** An exception ends a call half way. */
    record Interruption(String condition, int line) implements Supposition {}

    /** Two names refer to one object. */
    record Aliasing(String written, String other) implements Supposition {}
}
