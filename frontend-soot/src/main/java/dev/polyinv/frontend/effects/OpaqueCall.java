package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.value.Lambda;
import java.util.List;
import java.util.Optional;

/** Something that the interpreter does without running the code behind it. */
public sealed interface OpaqueCall {
    /**
     * What is known of a reference that a call is given.
     *
     * @param declared the type of the parameter
     * @param exact whether the type is the object's own class
     */
    record Argument(String declared, String type, boolean exact, Optional<Lambda> lambda) {
        static Argument of(String declared) {
            return new Argument(declared, declared, false, Optional.empty());
        }
    }

    /**
     * A call of a method.
     *
     * @param virtual whether the class of the receiver, which isn't known, decides what runs
     * @param arguments the references among them, and the receiver
     */
    record Invocation(Reference method, boolean virtual, List<Argument> arguments) implements OpaqueCall {
        @Override
        public String toString() {
            return "`" + method + "`";
        }
    }

    /** The body of a method whose result is assumed. */
    record Body(Method method) implements OpaqueCall {}

    /** A use of a class, which runs its initialisers if it is the first. */
    record FirstUse(String type) implements OpaqueCall {
        @Override
        public String toString() {
            return "the first use of " + Program.simpleName(type);
        }
    }
}
