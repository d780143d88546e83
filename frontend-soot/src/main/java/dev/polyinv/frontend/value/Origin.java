package dev.polyinv.frontend.value;

import dev.polyinv.frontend.code.Code;
import dev.polyinv.frontend.code.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where an object comes from. What is learned about an object holds for all of the same origin. */
public sealed interface Origin {
    /** A statement, in one chain of calls. Chains are long and are hashed at each access, so the hash is kept. */
    record Site(@Nullable Site caller, Code code, int position, int hash) implements Origin {
        public Site(@Nullable Site caller, Code code, int position) {
            this(caller, code, position, 31 * (31 * Objects.hashCode(caller) + code.hashCode()) + position);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return this == other
                    || (other instanceof Site site
                            && hash == site.hash
                            && position == site.position
                            && code.equals(site.code)
                            && Objects.equals(caller, site.caller));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    /** Whoever calls a method supplies it, under a name such as {@code s.next} or {@code in[0]}. */
    record Outside(Method method, String name) implements Origin {
        public Outside then(String step) {
            return new Outside(method, name + step);
        }

        /** Whether a name is this one, with or without an index in each {@code []}. */
        public static boolean covers(String general, String name) {
            int at = 0;
            for (int k = 0; k < general.length(); k++) {
                if (at == name.length() || name.charAt(at++) != general.charAt(k)) {
                    return false;
                }
                while (general.startsWith("[]", k) && at < name.length() && Character.isDigit(name.charAt(at))) {
                    at++;
                }
            }
            return at == name.length();
        }

        /** Whether the name stands for another object each time, as an element or a result does. */
        public boolean isMany() {
            return name.contains("[]") || name.contains("()");
        }
    }

    /** The object whose methods are analysed, or the one that holds the static fields of a class. */
    record Singleton(String type, boolean holdsStatics) implements Origin {}
}
