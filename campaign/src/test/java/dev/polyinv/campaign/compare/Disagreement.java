package dev.polyinv.campaign.compare;

/** The analyzer is wrong about a program. */
public final class Disagreement extends Exception {
    private static final long serialVersionUID = 1;

    public enum Kind {
        /** A real step is not a step of the extracted system. */
        MISSING_STEP,
        /** The system is sure of a step that the program doesn't take, which could give a false counterexample. */
        SPURIOUS_STEP,
        /** A step lies outside the errors or the hypotheses of all of its branch's transitions. */
        UNCOVERED_STEP,
        WRONG_PROOF,
        WRONG_COUNTEREXAMPLE,
        /** A well-formed annotation is called invalid. */
        WRONG_INVALID,
        CRASH
    }

    private final Kind kind;

    public Disagreement(Kind kind, String detail) {
        super(kind + ": " + detail);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }
}
