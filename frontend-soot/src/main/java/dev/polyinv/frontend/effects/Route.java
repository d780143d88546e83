package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.value.Header;
import java.util.Optional;

/** The way from other code to an object: a root, and one of its fields. */
record Route(Header root, Standing standing, Optional<Field> field) {
    /** How other code comes to a root. */
    enum Standing {
        /** The receiver, or the static fields of a class. The client's other ways to them may be set aside by name. */
        SUBJECT,
        /** An enum constant, or another receiver: anyone may call it at any time. */
        SHARED,
        /** Only opaque calls can reach it. */
        LENT,
        /** Unmodelled code holds it, and so can do all that any method can. */
        HELD
    }
}
