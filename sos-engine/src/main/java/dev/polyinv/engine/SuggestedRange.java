package dev.polyinv.engine;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.transition.BranchBounds;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An assumption to offer for an input with no range. It agrees with the guards and assumptions that are there. */
record SuggestedRange(Subject subject, double lo, double hi) {
    /** Beyond this a range is the type's own, as after a test for a finite value. */
    private static final double NO_REAL_LIMIT = Float.MAX_VALUE;

    /** Below this an end is the neighbour of zero that a strict comparison leaves. */
    private static final double NEXT_TO_ZERO = Float.MIN_NORMAL;

    /** A range is widened tenfold until the code admits it, up to this factor. */
    private static final double WIDEST = 1e12;

    private static final MathContext DIGITS = new MathContext(7);
    private static final Pattern CONSTRUCTOR_ARGUMENT = Pattern.compile("([^()]+)\\(([^()]+)\\)(.*)");
    private static final Pattern PART_OF_A_RESULT = Pattern.compile("(.*\\(\\))([.\\[][^()]*)");
    private static final Pattern NAME =
            Pattern.compile("\\p{javaJavaIdentifierStart}(\\.?\\p{javaJavaIdentifierPart}|\\[\\d*]|\\(\\))*");

    /**
     * What an annotation calls an input, and where it belongs.
     *
     * @param place empty for the method or class that has the property
     */
    record Subject(String name, String place) {
        static Subject of(Branch branch, Input input) {
            // One assumption covers every value of a call or a buffer, which a branch numbers.
            String name = input.name().replaceAll("#\\d+", "");
            Matcher argument = CONSTRUCTOR_ARGUMENT.matcher(name);
            if (argument.matches()) {
                return new Subject(
                        argument.group(2) + argument.group(3), "the constructor of `" + argument.group(1) + "`");
            }
            Matcher part = PART_OF_A_RESULT.matcher(name);
            if (part.matches()) {
                return new Subject("result" + part.group(2), "`" + part.group(1) + "`");
            }
            return new Subject(name, branch.isEntry() || branch.label().isEmpty() ? "" : "`" + branch.label() + "`");
        }

        boolean covers(Branch branch, Input input) {
            return equals(of(branch, input));
        }

        private IntStream positions(Branch branch) {
            return IntStream.range(0, branch.body().size())
                    .filter(k -> branch.body().get(k) instanceof Input input && covers(branch, input));
        }
    }

    static boolean isLimit(double end) {
        return Math.abs(end) < NO_REAL_LIMIT;
    }

    /** A range under which each of these branches can still be taken from its box. Empty if none can be written. */
    static Optional<SuggestedRange> of(Subject subject, Map<Branch, Box> uses) {
        // A guard that is false says nothing of a value that may be NaN, so the known sides are read without NaN.
        SuggestedRange finite = new SuggestedRange(subject, -Double.MAX_VALUE, Double.MAX_VALUE);
        Map<Branch, Box> open = new LinkedHashMap<>();
        List<Interval> sides = new ArrayList<>();
        uses.forEach((branch, states) -> finite.bounds(branch, states).ifPresent(bounds -> {
            open.put(branch, states);
            subject.positions(branch).forEach(k -> sides.add(bounds.at(k).range()));
        }));
        if (!NAME.matcher(subject.name).matches()) {
            return Optional.empty();
        }
        return DoubleStream.iterate(1, factor -> factor <= WIDEST, factor -> 10 * factor)
                .mapToObj(factor -> around(subject, sides, factor))
                .filter(range -> open.entrySet().stream()
                        .allMatch(use ->
                                range.bounds(use.getKey(), use.getValue()).isPresent()))
                .findFirst();
    }

    /** Keeps an end that all sides have, and puts an open one beyond every known end. */
    private static SuggestedRange around(Subject subject, List<Interval> sides, double factor) {
        Interval all = sides.stream().reduce(Interval::hull).orElse(Interval.ENTIRE);
        Interval ends = sides.stream()
                .flatMap(side -> Stream.of(side.lo(), side.hi()))
                .filter(SuggestedRange::isLimit)
                .map(Interval::point)
                .reduce(Interval::hull)
                .orElse(Interval.ZERO);
        double margin = factor * Math.max(1, ends.magnitude());
        return new SuggestedRange(
                subject,
                tidy(isLimit(all.lo()) ? all.lo() : ends.lo() - margin),
                tidy(isLimit(all.hi()) ? all.hi() : ends.hi() + margin));
    }

    private static double tidy(double end) {
        return Math.abs(end) < NEXT_TO_ZERO
                ? 0
                : BigDecimal.valueOf(end).round(DIGITS).doubleValue();
    }

    private Optional<BranchBounds> bounds(Branch branch, Box states) {
        return BranchBounds.of(applyTo(branch), states, Arithmetic.JVM);
    }

    /** The branch as it would be under this assumption. */
    Branch applyTo(Branch branch) {
        List<Instruction> body = new ArrayList<>(branch.body());
        subject.positions(branch).forEach(k -> body.add(new Assume(Condition.between(lo, Polynomial.variable(k), hi))));
        return new Branch(branch.label(), branch.from(), branch.to(), body, branch.results());
    }

    String text() {
        return "@Assume(\"" + Polynomial.constant(lo) + " <= " + subject.name + " <= " + Polynomial.constant(hi) + "\")"
                + (subject.place.isEmpty() ? "" : " on " + subject.place);
    }
}
