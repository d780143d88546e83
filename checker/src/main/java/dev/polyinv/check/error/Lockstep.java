package dev.polyinv.check.error;

import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** A system beside its twin up to a last step, on the hypothesis that all earlier differences are within some distances. */
final class Lockstep {
    /** The work of the ranges along one pair of branches. */
    private static final long PAIR = 200 * Work.MICROSECOND;

    final Premises known;
    final Distances distances;
    private final ErrorRule rule;

    /** By the last step that each covers. Later ones have larger values, and so larger errors. */
    private final NavigableMap<Long, ErrorRecurrence> phases = new TreeMap<>();

    /** @throws UnmetObligation unless each step keeps the two at one location */
    Lockstep(ErrorRule rule, Distances distances) throws UnmetObligation {
        this.rule = rule;
        this.distances = distances;
        known = rule.known;
        for (long last : rule.phases) {
            ErrorRecurrence recurrence = new ErrorRecurrence(distances);
            for (PairDomain domain : domains(last)) {
                List<Integer> rows = rule.readAt(domain.pair.run.to());
                if (!rows.isEmpty() || domain.pair.run.to() != domain.pair.twin.to()) {
                    new PairLinearization(domain, rows, Set.of(), known).links().forEach(recurrence::add);
                }
            }
            phases.put(last, recurrence);
        }
    }

    /** Cover each step that ends at or before a step of this number. */
    List<PairDomain> domains(long last) throws UnmetObligation {
        List<PairDomain> domains = new ArrayList<>();
        for (Pair pair : rule.pairs) {
            known.spend(PAIR);
            int from = pair.run.from();
            rule.valuesAlong(pair.run, last)
                    .flatMap(values -> PairDomain.of(
                            pair, rule.statesAt(from, last).orElseThrow().box(), values, distances.at(from)))
                    .ifPresent(domains::add);
        }
        return domains;
    }

    /** Covers each step that has at least so many after it. */
    ErrorRecurrence before(long steps) {
        return Objects.requireNonNull(phases.ceilingEntry(lastStep() - steps)).getValue();
    }

    long lastStep() {
        return rule.lastStep;
    }

    /** Whether a branch from here uses up one of a limited number of steps. */
    boolean ticksAt(int location) {
        return lastStep() != Long.MAX_VALUE && rule.heads.contains(location);
    }

    /** At least the turns in a row of the loop at a location. */
    long turnsAt(int location) {
        return Math.min(rule.turns[location], ticksAt(location) ? lastStep() : Turns.ENDLESS);
    }

    /** The turns in a stride, such that making the strides takes as long as following them. */
    long strideAt(int location) {
        long turns = turnsAt(location);
        return turns > ErrorRule.MAX_STEPS ? 1 : (long) Math.sqrt((double) turns / phases.size());
    }
}
