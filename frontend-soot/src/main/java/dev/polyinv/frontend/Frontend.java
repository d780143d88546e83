package dev.polyinv.frontend;

import dev.polyinv.frontend.classes.ClassRepository;

/** Turns claims about the classes of a repository into systems and properties. Several threads may use one frontend. */
public final class Frontend implements AutoCloseable {
    private final ClassRepository classes;

    public Frontend(ClassRepository classes) {
        this.classes = classes;
    }

    public Extraction extract(Subject subject, Claim claim) {
        if (classes.header(subject.className()).isEmpty()) {
            return new Extraction.Invalid("The class of " + subject.name() + " is missing.");
        }
        return new Extraction.Unsupported("bytecode", "Bytecode is not interpreted yet: " + claim.text(), 0);
    }

    @Override
    public void close() {}
}
