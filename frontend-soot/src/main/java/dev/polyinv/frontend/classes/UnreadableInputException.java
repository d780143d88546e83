package dev.polyinv.frontend.classes;

/** An input or a classpath entry can't be used at all. The message names the path and the cause. */
public final class UnreadableInputException extends Exception {
    private static final long serialVersionUID = 1;

    private final boolean holdsNoClasses;

    UnreadableInputException(String message, boolean holdsNoClasses) {
        super(message);
        this.holdsNoClasses = holdsNoClasses;
    }

    /** Whether the only fault is that there are no class files, which a build may want to pass over. */
    public boolean holdsNoClasses() {
        return holdsNoClasses;
    }
}
