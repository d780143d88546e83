package dev.polyinv.frontend.effects;

/** How the client uses the subject, and so where the property holds. */
public enum Usage {
    /** One call of a method, after any others, with the property at its loop heads. */
    LOOP,
    /** One method called again and again, with the property between the calls. */
    STEP,
    /** Any calls of the methods of a class. */
    CLASS
}
