package dev.polyinv.frontend.code;

import java.util.List;
import java.util.Set;

/** Library methods that print, format, compare or copy their arguments, and neither change nor keep them. */
public final class ReadOnlyCalls {
    private static final List<String> OWNERS = List.of(
            "java/io/PrintStream",
            "java/io/PrintWriter",
            "java/lang/String",
            "java/lang/System$Logger",
            "java/text/",
            "java/util/logging/",
            "org/apache/commons/logging/",
            "org/apache/log4j/",
            "org/apache/logging/log4j/",
            "org/slf4j/");

    private static final Set<String> WRITERS = Set.of("getChars", "getBytes");

    private static final Set<String> JDK_METHODS = Set.of(
            "clone",
            "copyOf",
            "copyOfRange",
            "deepToString",
            "equals",
            "getClass",
            "hash",
            "hashCode",
            "identityHashCode",
            "name",
            "notify",
            "notifyAll",
            "ordinal",
            "toString");

    private ReadOnlyCalls() {}

    /** Of those, whether it makes a copy that refers to the same objects as the original. */
    public static boolean makesShallowCopy(String owner, String name, String descriptor) {
        return name.equals("clone")
                ? !owner.matches("\\[[A-Z]")
                : name.startsWith("copyOf") && !descriptor.matches("\\(\\[[^L].*");
    }

    public static boolean includes(String owner, String name) {
        return (OWNERS.stream().anyMatch(owner::startsWith) && !WRITERS.contains(name))
                || ((owner.startsWith("java/") || owner.startsWith("[")) && JDK_METHODS.contains(name));
    }
}
