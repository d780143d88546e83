package dev.polyinv.check.error;

import dev.polyinv.certificate.ErrorFact;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Bounds a rounding error by induction on the run: if all earlier differences are within the claimed distances, so is the
 * next one, and the two runs are still at one location.
 */
public final class ErrorRule {
    /** Past this many steps, strides would take too long. */
    static final long MAX_STEPS = 20_000_000_000L;

    /** A horizon is cut into this many parts, each with the ranges that the values have by its end. */
    private static final int PHASES = 16;

    /** A part is kept only if some value has at most this share of its size in the next. */
    private static final double SMALLER = 0.97;

    /**
     * What follows from some distances for the next state.
     *
     * @param guesses nearer to the least distances that could be claimed, and no bounds
     * @param settled whether each search ended before its work was spent
     */
    public record Image(boolean isWithin, List<List<Double>> guesses, boolean settled) {}

    final Premises known;
    final List<Pair> pairs;
    final long lastStep;
    final Set<Integer> heads;
    final List<Long> phases = new ArrayList<>();
    final long[] turns;
    private final Pps system;
    private final Property property;
    private final List<List<Integer>> read;
    private final Map<List<Long>, Optional<Region>> states = new HashMap<>();
    private final IdentityHashMap<Branch, Map<Long, Optional<Box>>> values = new IdentityHashMap<>();

    public ErrorRule(Premises known, Property property) throws UnmetObligation {
        UnmetObligation.unless(known.arithmetic() == Arithmetic.JVM, "an error needs facts about the JVM's arithmetic");
        this.known = known;
        this.property = property;
        system = known.system();
        lastStep = property.horizon().within();
        heads = property.timing().heads();
        UnmetObligation.unless(
                !property.horizon().ends() || known.timeline().timing().heads().equals(heads),
                "the facts count other steps than the property");
        pairs = Pairs.of(system);
        read = locations().mapToObj(location -> readAt(system, location)).toList();
        turns = locations()
                .mapToLong(location -> statesAt(location, lastStep)
                        .map(region -> Turns.at(location, region.box(), known))
                        .orElse(Turns.ENDLESS))
                .toArray();
        phases.add(lastStep);
        for (int phase = PHASES - 1; phase > 0 && property.horizon().ends(); phase--) {
            long last = lastStep / PHASES * phase;
            long later = phases.get(phases.size() - 1);
            if (locations().anyMatch(location -> isSmaller(location, last, later))) {
                phases.add(last);
            }
        }
    }

    private boolean isSmaller(int location, long step, long later) {
        Optional<Box> early = statesAt(location, step).map(Region::box);
        Optional<Box> late = statesAt(location, later).map(Region::box);
        return early.isPresent()
                && late.isPresent()
                && readAt(location).stream()
                        .anyMatch(k -> early.get().side(k).magnitude()
                                < SMALLER * late.get().side(k).magnitude());
    }

    /** The variables that some branch from a location loads. */
    public static List<Integer> readAt(Pps system, int location) {
        return system.from(location).stream()
                .flatMap(branch -> branch.body().stream())
                .filter(Load.class::isInstance)
                .map(load -> ((Load) load).variable())
                .distinct()
                .sorted()
                .toList();
    }

    List<Integer> readAt(int location) {
        return read.get(location);
    }

    private IntStream locations() {
        return IntStream.range(0, system.locations().size());
    }

    /** Holds the JVM's states up to a step. Empty if there are none. */
    Optional<Region> statesAt(int location, long last) {
        return states.computeIfAbsent(
                List.of((long) location, last),
                key -> Optional.of(
                                location == Branch.ENTRY
                                        ? known.at(location)
                                        : known.throughout(location, new Horizon(0, last)))
                        .filter(region -> !region.isEmpty()));
    }

    /** Holds the JVM's values along a branch, on the steps that end by a step. Empty if there are none. */
    Optional<Box> valuesAlong(Branch branch, long last) {
        return values.computeIfAbsent(branch, key -> new HashMap<>())
                .computeIfAbsent(
                        last,
                        key -> statesAt(branch.from(), last)
                                .flatMap(source -> statesAt(branch.to(), last)
                                        .flatMap(target -> NodeRanges.of(branch, source, target))));
    }

    /** One round of the induction, for a search that looks for the distances. */
    public Image image(ErrorFact fact) throws UnmetObligation {
        return image(new Lockstep(this, new Distances(fact, system)));
    }

    private Image image(Lockstep lockstep) throws UnmetObligation {
        List<List<Double>> guesses = new ArrayList<>();
        boolean isWithin = true;
        boolean settled = true;
        for (int location = 0; location < read.size(); location++) {
            List<Double> here = new ArrayList<>(Collections.nCopies(system.dimension(), 0.0));
            for (int variable : readAt(location)) {
                ErrorUnrolling unrolling = new ErrorUnrolling(lockstep);
                for (Link last : lockstep.before(0).into(location)) {
                    unrolling.start(last, Link.axis(system.dimension(), variable));
                }
                ErrorUnrolling.Result result = unrolling.run();
                isWithin &= result.bound().value() <= lockstep.distances.at(location)[variable];
                settled &= result.settled();
                here.set(variable, result.guess());
            }
            guesses.add(here);
        }
        return new Image(isWithin, guesses, settled);
    }

    /**
     * Shows that the fact's distances hold up to the last step. Until then, at each site, the objective is finite in both
     * runs, and its two values are within the bound of each other.
     */
    public Bound establish(ErrorFact fact) throws UnmetObligation {
        Lockstep lockstep = new Lockstep(this, new Distances(fact, system));
        UnmetObligation.unless(
                image(lockstep).isWithin, "a step may take the exact run further away than the distances");
        Objective objective = new Objective(property.objective().orElseThrow(), system.dimension());
        List<PairDomain> fresh = new ArrayList<>();
        ErrorUnrolling unrolling = new ErrorUnrolling(lockstep);
        for (PairDomain domain : lockstep.domains(lastStep)) {
            Pair pair = domain.pair;
            if (pair.run.to() != pair.twin.to()
                    || property.sites().stream().noneMatch(site -> site.location() == pair.run.to())) {
                continue;
            } else if (!domain.inherits()) {
                fresh.add(domain);
                continue;
            }
            PairLinearization last =
                    new PairLinearization(domain, objective.variables, Set.copyOf(objective.variables), known);
            for (Interval[] direction : objective.directions(last::range)) {
                last.links().forEach(link -> unrolling.start(link, direction));
            }
        }
        Bound bound = unrolling.run().bound().max(WorstStep.of(fresh, objective, known));
        UnmetObligation.unless(Double.isFinite(bound.value()), "the error has no finite bound");
        return bound;
    }
}
