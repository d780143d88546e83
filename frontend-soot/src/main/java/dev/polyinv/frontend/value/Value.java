package dev.polyinv.frontend.value;

import dev.polyinv.frontend.reason.Reason;
import java.util.Optional;
import org.objectweb.asm.Type;

/** What a local, a field or an element holds. Numbers and booleans are {@link Term}s. */
public sealed interface Value
        permits Term, Value.Ordering, Value.Ref, Value.Null, Value.EnumTerm, Value.Text, Value.Opaque {

    /**
     * The result of {@code lcmp}, {@code fcmpl} and their kin, which the next statement tests.
     *
     * @param ifUnordered the result if an operand is NaN
     *
     */
    record Ordering(Term left, Term right, int ifUnordered) implements Value {}

    /** An object of the heap. One that came from outside may still turn out to be null. */
    record Ref(int id) implements Value {}

    record Null() implements Value {}

    /** The constant of an enum that has this ordinal. */
    record EnumTerm(String type, Term ordinal) implements Value {}

    record Text(String value) implements Value {}

    /**
     * A reference to something that isn't in the heap, and of which only a type is known.
     *
     * @param reason why the object isn't followed, if it is the analysed code's own
     */
    record Opaque(Type type, boolean mayBeNull, Optional<Reason> reason) implements Value {
        public static final Opaque ANY = new Opaque(Type.getType(Object.class), true);
        public static final Opaque OBJECT = new Opaque(ANY.type, false);

        public Opaque(Type type, boolean mayBeNull) {
            this(type, mayBeNull, Optional.empty());
        }
    }
}
