package dev.polyinv.engine;

import static java.util.stream.Collectors.joining;

import dev.polyinv.check.InvariantText;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.spectrum.SpectralRadius;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Explains an {@code unknown}: the likeliest cause and its remedy, what was proved instead, and what was tried. */
final class Diagnosis {
    /** A count that only the range of an int limits is no reason for a failure. */
    private static final long MANY_TURNS = 1L << 24;

    /** More would bury the remedy. */
    private static final int SUSPECTS_SHOWN = 4;

    private Diagnosis() {}

    static String explain(Task task, Knowledge known, List<String> notes) {
        Map<Integer, Interval> ranges = ranges(task.property(), known);
        String proved = ranges.entrySet().stream()
                .filter(range -> range.getValue().isBounded())
                .map(range -> InvariantText.range(known.system().name(range.getKey()), range.getValue()))
                .collect(joining(", "));
        boolean bounded = ranges.values().stream().allMatch(Interval::isBounded);
        return cause(task, known, bounded)
                + (proved.isEmpty() ? "" : " Proved instead: " + proved + ".")
                + (notes.isEmpty() ? "" : " Tried: " + String.join("; ", notes) + ".");
    }

    private static String cause(Task task, Knowledge known, boolean bounded) {
        Observation seen = task.seen();
        if (seen.diverges() || seen.breaks(task.property())) {
            return "a run of the model " + (seen.diverges() ? "overflows" : "breaks the property")
                    + ", but it depends on a condition or a value that isn't modelled" + unmodelled(known.system())
                    + ", so the code may never take it. Follow the warnings, if there are any; or bound the state in the code.";
        }
        if (!bounded && hasConstantCount(known.system())) {
            return "the loop's counter isn't modelled, so a proof must cover any number of turns, and none was found"
                    + " that does. Add damping or a clamp, or test the state itself in the loop's condition.";
        }
        OptionalDouble radius = bounded || task.property().horizon().ends()
                ? OptionalDouble.empty()
                : Stability.radiusNearOne(known, seen);
        if (radius.isPresent()) {
            return (radius.getAsDouble() < 1 - SpectralRadius.ACCURACY
                            ? "the loop is damped so slightly that there may be no room for rounding."
                            : "the loop seems marginally stable: it neither contracts nor grows, so there is no room for rounding and it may really drift.")
                    + " Add damping or a clamp"
                    + (known.arithmetic() == Arithmetic.JVM ? ", or ignore rounding with --arithmetic real." : ".");
        }
        if (task.work().isExhausted()) {
            return "the time ran out before a proof or a counterexample was found. Raise --timeout.";
        }
        if (task.property().kind() == Property.Kind.SETTLES) {
            return "no step was found from which the condition is proved, and no run that repeats a state which breaks it."
                    + " Widen the condition, narrow the assumptions, or add `within`.";
        }
        if (bounded) {
            return "the state is bounded, but the property is too close to what runs reach, or is false on a run that"
                    + " wasn't found. Leave it some room for rounding, or ask for the least bound with"
                    + " @Invariant(bound = ...).";
        }
        return "no invariant was found, and simulation found no run that breaks the property. Narrow the assumptions,"
                + " or split the method into smaller ones.";
    }

    /** An input's name, with its line, or else the line of its first use. */
    static String mention(Branch branch, Input input) {
        int position = branch.body().indexOf(input);
        IntStream uses = branch.body().stream()
                .filter(user -> user.operands().contains(position))
                .mapToInt(user -> user instanceof Compute compute
                        ? compute.line()
                        : user instanceof Guard guard ? guard.line() : 0);
        OptionalInt line = IntStream.concat(IntStream.of(input.line()), uses)
                .filter(each -> each > 0)
                .findFirst();
        return "`" + input.name() + "`" + (line.isPresent() ? " (line " + line.getAsInt() + ")" : "");
    }

    /** The values and conditions that only the model is free to choose. */
    private static String unmodelled(Pps system) {
        Set<String> names = new LinkedHashSet<>();
        for (Branch branch : system.branches()) {
            for (Instruction instruction : branch.body()) {
                if (instruction instanceof Input input && !input.realizable()) {
                    names.add(mention(branch, input));
                } else if (instruction instanceof Choice choice && choice.until() < MANY_TURNS) {
                    names.add(choice.description());
                }
            }
        }
        return names.isEmpty() ? "" : names.stream().limit(SUSPECTS_SHOWN).collect(joining(" or ", ", such as ", ""));
    }

    private static boolean hasConstantCount(Pps system) {
        return system.branches().stream()
                .filter(branch -> branch.from() == branch.to())
                .flatMap(branch -> branch.body().stream())
                .anyMatch(each -> each instanceof Choice choice && choice.until() > 0 && choice.until() < MANY_TURNS);
    }

    private static Map<Integer, Interval> ranges(Property property, Knowledge known) {
        Map<Integer, Interval> ranges = new TreeMap<>();
        for (Property.Site site : property.sites()) {
            for (Region region : known.during(site.location(), property.horizon())) {
                site.finite().forEach(k -> ranges.merge(k, region.box().side(k), Interval::hull));
            }
        }
        return ranges;
    }
}
