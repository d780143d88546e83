package dev.polyinv.check.premise;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Horizon;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transitions;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/**
 * What a rule may rely on: a system, and a region for each location. What a rule gives is true if these are, and only the
 * checker's own subclass, which holds nothing but what rules gave, leads to a proof.
 */
public abstract class Premises {
    private final Pps system;
    private final Arithmetic arithmetic;
    private final Work work;
    private final List<Region> regions;
    private final List<Limit> limits;
    private final Timeline timeline;

    protected Premises(
            Pps system, Arithmetic arithmetic, Work work, List<Region> regions, List<Limit> limits, Timeline timeline) {
        this.system = system;
        this.arithmetic = arithmetic;
        this.work = work;
        this.regions = List.copyOf(regions);
        this.limits = List.copyOf(limits);
        this.timeline = timeline;
    }

    protected List<Region> regions() {
        return regions;
    }

    protected List<Limit> limits() {
        return limits;
    }

    public Timeline timeline() {
        return timeline;
    }

    /** Holds every state that a run reaches at this location during a span of the {@link #timeline}. */
    public Region at(int location, Span span) {
        Region then = span.regions().get(location);
        return then == null ? at(location) : then.intersect(at(location));
    }

    /** Regions, none known to be empty, that together hold every state that a run reaches here within the horizon. */
    public List<Region> during(int location, Horizon horizon) {
        return timeline.spans(horizon).stream()
                .map(span -> at(location, span))
                .filter(region -> !region.isEmpty())
                .toList();
    }

    /** One region that holds all of those. */
    public Region throughout(int location, Horizon horizon) {
        List<Region> parts = during(location, horizon);
        return parts.stream().reduce(Region::hull).orElseGet(() -> Region.nowhere(system.dimension()));
    }

    public Pps system() {
        return system;
    }

    public Arithmetic arithmetic() {
        return arithmetic;
    }

    /** Holds every state that a run reaches at this location. For {@link Branch#ENTRY} it says nothing. */
    public Region at(int location) {
        return location == Branch.ENTRY ? Region.of(Box.entire(system.dimension())) : regions.get(location);
    }

    /** A branch, with what is known of its values as assumptions. Runs take it wherever they take the original. */
    public Branch narrowed(int index) {
        Branch branch = system.branches().get(index);
        List<Instruction> body = new ArrayList<>(branch.body());
        limits.stream()
                .filter(limit -> limit.branch() == index)
                .forEach(limit -> body.add(new Instruction.Assume(Condition.between(
                        limit.range().lo(),
                        Polynomial.variable(limit.position()),
                        limit.range().hi()))));
        return body.size() == branch.body().size()
                ? branch
                : new Branch(branch.label(), branch.from(), branch.to(), body, branch.results());
    }

    /** Whether the variable is known to be bounded at every location that may be reached. */
    public boolean isBounded(int variable) {
        return regions.stream()
                .allMatch(region ->
                        region.isEmpty() || region.box().side(variable).isBounded());
    }

    /** Holds every reached state in the box from which the branch may start. Empty only if there is none. */
    public Optional<Box> sources(Branch branch, Box states) {
        Region source = at(branch.from());
        return source.isEmpty() ? Optional.empty() : source.box().intersect(states);
    }

    /**
     * Transitions that cover every step that a run takes along the branch from a state in the box. The source's
     * {@linkplain Region#hypotheses hypotheses} hold too, but are not among theirs.
     */
    public List<Transition> transitions(Branch branch, Box states, Detail detail) {
        return sources(branch, states)
                .map(box -> Transitions.of(branch, box, arithmetic, detail, work))
                .orElse(List.of());
    }

    /** A fact's places by their locations, which must exist and differ. */
    public <P> Map<Integer, P> byLocation(List<P> places, ToIntFunction<P> location) throws UnmetObligation {
        Map<Integer, P> listed = new HashMap<>();
        for (P place : places) {
            requireLocation(location.applyAsInt(place));
            UnmetObligation.unless(listed.put(location.applyAsInt(place), place) == null, "a location has two boxes");
        }
        return listed;
    }

    /** A region for every location: that of its place, and an empty one where there is no place. */
    public <P> Map<Integer, Region> onlyAt(Map<Integer, P> places, Function<P, Region> region) {
        Map<Integer, Region> claimed = new HashMap<>();
        for (int location = 0; location < regions.size(); location++) {
            P place = places.get(location);
            claimed.put(location, place == null ? Region.nowhere(system.dimension()) : region.apply(place));
        }
        return claimed;
    }

    public Work work() {
        return work;
    }

    /** Charges a step of a long loop, in {@link Work}'s units, and gives up if the work is exhausted. */
    public void spend(double units) throws UnmetObligation {
        work.spend(units);
        requireTime();
    }

    public void spend(long units) throws UnmetObligation {
        work.spend(units);
        requireTime();
    }

    /** Rules call this in their long loops. */
    public void requireTime() throws UnmetObligation {
        UnmetObligation.unless(!work.isExhausted(), "the time ran out during the exact check");
    }

    public void requireLocation(int location) throws UnmetObligation {
        UnmetObligation.unless(
                location >= 0 && location < regions.size(), "a fact names a location that doesn't exist");
    }

    public void requireState(Clause clause) throws UnmetObligation {
        UnmetObligation.unless(
                clause.variables().stream().allMatch(k -> k < system.dimension()),
                "a clause reads a variable that doesn't exist");
    }

    public void requireStateBox(Box box) throws UnmetObligation {
        UnmetObligation.unless(
                box.dimension() == system.dimension(), "a box doesn't have one side for each state variable");
    }
}
