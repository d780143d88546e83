package dev.polyinv.frontend.annotation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.objectweb.asm.Type;

/**
 * A pattern such as {@code pkg.Class}, {@code pkg.*#step} or {@code Class#run(int,double[])}. Packages may be left out,
 * and {@code $} is the same as a dot.
 */
record Selector(String type, Optional<String> method, Optional<List<String>> parameters) {
    private static final Pattern SYNTAX = Pattern.compile("([^#()]*+)(?:#([^#()]++)(?:\\(([^#()]*+)\\))?)?");

    static Selector parse(String text) throws SelectionException {
        Matcher parts = SYNTAX.matcher(text.replaceAll("\\s", "").replace("...", "[]"));
        if (text.isBlank() || !parts.matches()) {
            throw new SelectionException("`" + text
                    + "` is not a selector. Write `pkg.Class`, `pkg.Class#method` or `pkg.Class#method(int,double)`.");
        }
        return new Selector(
                parts.group(1).isEmpty() ? "*" : dotted(parts.group(1)),
                Optional.ofNullable(parts.group(2)),
                Optional.ofNullable(parts.group(3))
                        .map(list -> list.isEmpty()
                                ? List.of()
                                : Arrays.asList(dotted(list).split(",", -1))));
    }

    boolean namesOneClass() {
        return !type.contains("*");
    }

    /** Those that match in full or, if none does, those that match without their package or outer classes. */
    List<String> classesAmong(List<String> internalNames) {
        List<String> inFull = internalNames.stream()
                .filter(name -> matches(type, dotted(name)))
                .toList();
        return inFull.isEmpty()
                ? internalNames.stream()
                        .filter(name -> matchesTail(type, dotted(name)))
                        .toList()
                : inFull;
    }

    /** A constructor is {@code <init>} or has its class's name. No wildcard matches it. */
    boolean matchesName(String owner, String name) {
        String pattern = method.orElse("*");
        return name.equals("<init>")
                ? pattern.equals(name) || ("." + dotted(owner)).endsWith("." + pattern)
                : matches(pattern, name);
    }

    boolean matchesParameters(String descriptor) {
        Type[] actual = Type.getArgumentTypes(descriptor);
        return parameters
                .map(wanted -> wanted.equals(List.of("*"))
                        || (wanted.size() == actual.length
                                && IntStream.range(0, actual.length)
                                        .allMatch(i -> matchesTail(wanted.get(i), dotted(actual[i].getClassName())))))
                .orElse(true);
    }

    static String dotted(String name) {
        return name.replace('/', '.').replace('$', '.');
    }

    private static boolean matchesTail(String pattern, String name) {
        return matches(pattern, name) || matches("*." + pattern, name);
    }

    /** Takes each literal part at its first place, which never needs to be undone. */
    private static boolean matches(String pattern, String name) {
        String[] parts = pattern.split("\\*", -1);
        if (parts.length == 1 || !name.startsWith(parts[0])) {
            return pattern.equals(name);
        }
        int position = parts[0].length();
        for (int i = 1; i < parts.length - 1; i++) {
            int found = name.indexOf(parts[i], position);
            if (found < 0) {
                return false;
            }
            position = found + parts[i].length();
        }
        return name.substring(position).endsWith(parts[parts.length - 1]);
    }
}
