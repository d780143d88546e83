package dev.polyinv.engine;

import static java.util.stream.Collectors.joining;

import dev.polyinv.check.Knowledge;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the inputs with no range that make the state infinite or NaN, whatever the rest of the state is. */
final class MissingRange {
    private record Trail(int position, boolean clamped) {}

    /** A branch that lets an input with no limit reach the state. */
    private record Leak(Branch branch, Box states, Input input, Enclosure values, boolean clamped) {}

    private final Knowledge known;
    private final Map<Integer, Box> reached;
    private final List<SuggestedRange> suggestions = new ArrayList<>();

    private MissingRange(Knowledge known, Map<Integer, Box> reached) {
        this.known = known;
        this.reached = reached;
    }

    /** Branches are read from the states that simulation reached, where there are any. */
    static Optional<Verdict.Unsupported> find(Knowledge known, Map<Integer, Box> reached) {
        MissingRange search = new MissingRange(known, reached);
        List<Leak> leaks = search.leaks();
        return leaks.stream()
                .findFirst()
                .map(first -> new Verdict.Unsupported(cause(first) + search.remedy(leaks), first.input.line()));
    }

    /** Those that are left under the suggestions so far. */
    private List<Leak> leaks() {
        Box unit = Box.of(known.system().dimension(), k -> Interval.symmetric(1));
        List<Leak> leaks = new ArrayList<>();
        for (Branch original : known.system().branches()) {
            if (known.work().isExhausted()) {
                break;
            }
            Branch branch = suggestions.stream().reduce(original, (part, range) -> range.applyTo(part), (a, b) -> b);
            known.sources(branch, reached.getOrDefault(branch.from(), unit))
                    .ifPresent(states -> BranchBounds.of(branch, states, known.arithmetic())
                            .ifPresent(bounds -> addLeaks(branch, states, bounds, leaks)));
        }
        return leaks;
    }

    /** Walks back from the results through values with no limit. */
    private static void addLeaks(Branch branch, Box states, BranchBounds bounds, List<Leak> leaks) {
        Deque<Trail> open = new ArrayDeque<>();
        branch.results().forEach(position -> open.add(new Trail(position, false)));
        Set<Integer> visited = new HashSet<>();
        while (!open.isEmpty()) {
            Trail trail = open.remove();
            Enclosure values = bounds.at(trail.position);
            if (!visited.add(trail.position)
                    || SuggestedRange.isLimit(values.asSide().magnitude())) {
                continue;
            }
            Instruction instruction = branch.body().get(trail.position);
            if (instruction instanceof Input input) {
                leaks.add(new Leak(branch, states, input, values, trail.clamped));
            }
            boolean clamped = trail.clamped
                    || (instruction instanceof Compute compute
                            && (compute.operation() == Operation.MIN || compute.operation() == Operation.MAX));
            instruction.operands().forEach(operand -> open.add(new Trail(operand, clamped)));
        }
    }

    private static String cause(Leak leak) {
        String value = Diagnosis.mention(leak.branch, leak.input);
        if (leak.values.mayBeNaN()) {
            return value + " has no range, so it may be NaN or infinite."
                    + (leak.clamped
                            ? " NaN passes through Math.min and Math.max; a test of Double.isNaN would stop it."
                            : "");
        }
        Interval range = leak.values.range();
        String lack = SuggestedRange.isLimit(range.lo())
                ? "upper limit"
                : SuggestedRange.isLimit(range.hi()) ? "lower limit" : "range";
        return value + " has no " + lack + ", so it may be large enough to overflow.";
    }

    /** Ranges for all the inputs, since any one that is left open keeps the verdict as it is. */
    private String remedy(List<Leak> all) {
        for (List<Leak> left = all; !left.isEmpty(); left = leaks()) {
            Leak leak = left.get(0);
            SuggestedRange.Subject subject = SuggestedRange.Subject.of(leak.branch, leak.input);
            Map<Branch, Box> uses = new LinkedHashMap<>();
            left.stream()
                    .filter(each -> subject.covers(each.branch, each.input))
                    .forEach(each -> uses.put(each.branch, each.states));
            // Code that isn't modelled may well refute any range, unless the user has already vouched for its result.
            boolean assumable = (leak.input.realizable() || !leak.values.mayBeNaN())
                    && suggestions.stream()
                            .noneMatch(earlier -> earlier.subject().equals(subject));
            Optional<SuggestedRange> range = assumable ? SuggestedRange.of(subject, uses) : Optional.empty();
            if (range.isEmpty()) {
                return " In the code, test " + Diagnosis.mention(leak.branch, leak.input) + " for NaN and clamp it."
                        + (suggestions.isEmpty() ? "" : advice());
            }
            suggestions.add(range.get());
        }
        return advice();
    }

    private String advice() {
        return (suggestions.size() == 1 ? " Add a range" : " Add a range for each such value")
                + suggestions.stream().map(SuggestedRange::text).collect(joining(" and ", ", for example ", "."));
    }
}
