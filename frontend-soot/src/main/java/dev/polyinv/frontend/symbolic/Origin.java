package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Code;
import dev.polyinv.frontend.code.Method;
import org.jspecify.annotations.Nullable;

/** Where an object comes from. What is learned about an object holds for all of the same origin. */
public sealed interface Origin {
    /** A statement, in one chain of calls. */
    record Site(@Nullable Site caller, Code code, int position) implements Origin {}

    /** Whoever calls a method supplies it, under a name such as {@code s.next} or {@code in[0]}. */
    record Outside(Method method, String name) implements Origin {
        public Outside then(String step) {
            return new Outside(method, name + step);
        }

        /** Whether the name stands for another object each time, as an element or a result does. */
        public boolean isMany() {
            return name.contains("[]") || name.contains("()");
        }
    }

    /** The object whose methods are analysed, or the one that holds the static fields of a class. */
    record Singleton(String type, boolean holdsStatics) implements Origin {}
}
