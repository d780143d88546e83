package dev.polyinv.analyzer;

import dev.polyinv.frontend.Claim;
import dev.polyinv.property.Property.Kind;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * Selects methods or classes, and adds to their annotations: the command line's {@code --only} with its companions, or
 * one entry of a spec file. With no claims it picks what is annotated.
 *
 * @param only such as {@code demo.Filter#step}, {@code demo.Filter#step(double)} or {@code demo.*}
 * @param constants the parameters of a step method that are the same at every call
 * @param templates further expressions whose ranges are wanted
 * @param origin where the check was written, such as {@code spec.yaml:3}, for messages; or empty
 */
public record Check(
        String only,
        List<String> assumptions,
        List<String> constants,
        List<Claim> claims,
        List<String> templates,
        String origin) {
    public Check {
        assumptions = List.copyOf(assumptions);
        constants = List.copyOf(constants);
        claims = List.copyOf(claims);
        templates = List.copyOf(templates);
    }

    public static Check only(String selector) {
        return new Check(selector, List.of(), List.of(), List.of(), List.of(), "");
    }

    public Check assume(String condition) {
        return new Check(only, plus(assumptions, condition), constants, claims, templates, origin);
    }

    public Check constant(String parameter) {
        return new Check(only, assumptions, plus(constants, parameter), claims, templates, origin);
    }

    public Check invariant(String condition) {
        return claim(Kind.HOLDS, condition);
    }

    public Check bound(String expression) {
        return claim(Kind.BOUND, expression);
    }

    public Check avoid(String region) {
        return claim(Kind.AVOID, region);
    }

    public Check bounded() {
        return claim(Kind.BOUNDED, "");
    }

    public Check settles(String condition) {
        return claim(Kind.SETTLES, condition);
    }

    public Check error(String expression) {
        return claim(Kind.ERROR, expression);
    }

    /** As {@code @Safe(allow = ...)}. */
    public Check safe(String... allowed) {
        return with(plus(claims, Claim.safe(List.of(allowed))));
    }

    /** The properties given so far are about this step and the later ones. */
    public Check after(long step) {
        return with(claims.stream()
                .map(claim -> claim.over(OptionalLong.of(step), OptionalLong.empty()))
                .toList());
    }

    /** The properties given so far are about this step and the earlier ones. */
    public Check within(long step) {
        return with(claims.stream()
                .map(claim -> claim.over(OptionalLong.empty(), OptionalLong.of(step)))
                .toList());
    }

    private Check claim(Kind kind, String text) {
        return with(plus(claims, new Claim(kind, text, 0)));
    }

    private Check with(List<Claim> all) {
        return new Check(only, assumptions, constants, all, templates, origin);
    }

    private static <T> List<T> plus(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }
}
