package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.List;
import java.util.Optional;

/** A way in which the receiver comes to be. */
public sealed interface Start {
    /** What the branches from here are called. */
    default String label() {
        return "";
    }

    /** Only static methods are called. */
    record NoReceiver() implements Start {}

    /** The constructors can't be followed, so the receiver may be in any state. */
    record AnyState() implements Start {}

    /**
     * A constructor makes it.
     *
     * @param type the subject's class, or a subclass
     * @param literals its arguments, where the code gives no others
     */
    record Constructed(String type, Method constructor, Optional<List<Number>> literals) implements Start {
        @Override
        public String label() {
            return constructor.label();
        }
    }

    /** A static initialiser has made it, as it makes an enum's constants. */
    record Shared(Ref object, String name) implements Start {
        @Override
        public String label() {
            return name;
        }
    }

    /** A static method returns it. Only a concrete run starts so: a proof covers the constructor with any arguments. */
    record Returned(Method factory) implements Start {}
}
