package dev.polyinv.frontend.explore;

/** How a short loop of constants is modelled, if it changes what the property at its head names. Both are sound. */
public enum ConstantLoops {
    /** Each turn is a step, so that a counterexample runs from the real start. */
    STEPPED,

    /** The state at each turn is a start of its own. Certificates of the frontend's first revision rest on this. */
    EVALUATED
}
