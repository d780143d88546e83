package dev.polyinv.frontend.annotation;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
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
        List<String> inFull = among(internalNames, wildcard(type));
        return inFull.isEmpty() ? among(internalNames, tail(type)) : inFull;
    }

    private static List<String> among(List<String> internalNames, Predicate<String> pattern) {
        return internalNames.stream().filter(name -> pattern.test(dotted(name))).toList();
    }

    /** A constructor is {@code <init>} or has its class's name. No wildcard matches it. */
    boolean matchesName(String owner, String name) {
        String pattern = method.orElse("*");
        return name.equals("<init>")
                ? pattern.equals(name) || ("." + dotted(owner)).endsWith("." + pattern)
                : wildcard(pattern).test(name);
    }

    boolean matchesParameters(String descriptor) {
        Type[] actual = Type.getArgumentTypes(descriptor);
        return parameters
                .map(wanted -> wanted.equals(List.of("*"))
                        || (wanted.size() == actual.length
                                && IntStream.range(0, actual.length)
                                        .allMatch(i -> tail(wanted.get(i)).test(dotted(actual[i].getClassName())))))
                .orElse(true);
    }

    static String dotted(String name) {
        return name.replace('/', '.').replace('$', '.');
    }

    private static Predicate<String> tail(String pattern) {
        return wildcard(pattern).or(wildcard("*." + pattern));
    }

    /** The groups are atomic, since the first place of each literal part will do. So many stars cost little. */
    private static Predicate<String> wildcard(String pattern) {
        String regex = Splitter.on('*')
                .splitToStream(pattern)
                .map(Pattern::quote)
                .collect(joining(")(?>.*?", "(?s)(?>", "\\z)"));
        return Pattern.compile(regex).asMatchPredicate();
    }
}
