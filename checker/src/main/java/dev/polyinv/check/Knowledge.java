package dev.polyinv.check;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.ConsequenceFact;
import dev.polyinv.certificate.ErrorFact;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.FlowpipeFact;
import dev.polyinv.certificate.HorizonFact;
import dev.polyinv.certificate.InductionFact;
import dev.polyinv.certificate.RelationFact;
import dev.polyinv.certificate.ResidueFact;
import dev.polyinv.certificate.SplitFact;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.TimedFact;
import dev.polyinv.certificate.TwinFact;
import dev.polyinv.check.affine.AffineRule;
import dev.polyinv.check.cells.CellRule;
import dev.polyinv.check.flowpipe.FlowpipeRule;
import dev.polyinv.check.relations.HorizonRule;
import dev.polyinv.check.relations.Limit;
import dev.polyinv.check.relations.RelationRule;
import dev.polyinv.check.relations.ResidueRule;
import dev.polyinv.check.sublevel.ConsequenceRule;
import dev.polyinv.check.sublevel.SublevelRule;
import dev.polyinv.check.time.TimedRules;
import dev.polyinv.check.time.Window;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Timing;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transitions;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** What has been proved of a system: a region for each location. It grows only through facts that the rules accept. */
public final class Knowledge {
    private final Pps system;
    private final Arithmetic arithmetic;
    private final Work work;
    private final List<Region> regions;
    private final List<Limit> limits;
    private final Timeline timeline;
    private final List<Fact> facts;

    private Knowledge(
            Pps system,
            Arithmetic arithmetic,
            Work work,
            List<Region> regions,
            List<Limit> limits,
            Timeline timeline,
            List<Fact> facts) {
        this.system = system;
        this.arithmetic = arithmetic;
        this.work = work;
        this.regions = List.copyOf(regions);
        this.limits = List.copyOf(limits);
        this.timeline = timeline;
        this.facts = List.copyOf(facts);
    }

    /** Nothing is known yet. Rules give up once the work is exhausted. */
    public static Knowledge none(Pps system, Arithmetic arithmetic, Work work) {
        return none(system, Timing.NONE, arithmetic, work);
    }

    /** The same, with steps counted at the timing's heads. */
    public static Knowledge none(Pps system, Timing timing, Arithmetic arithmetic, Work work) {
        Region anywhere = Region.of(Box.entire(system.dimension()));
        return new Knowledge(
                system,
                arithmetic,
                work,
                Collections.nCopies(system.locations().size(), anywhere),
                List.of(),
                Timeline.blank(timing),
                List.of());
    }

    /** Checks one more fact, which may rely on all that is known here. */
    public Knowledge with(Fact fact) throws Rejection {
        if (fact instanceof TimedFact timed) {
            return withTimed(timed);
        }
        List<Region> narrowed = new ArrayList<>(regions);
        List<Limit> limited = new ArrayList<>(limits);
        Map<Integer, Region> established;
        try {
            established = establish(fact, limited);
        } catch (Rejection rejection) {
            requireTime();
            throw rejection;
        }
        // The clock makes a check coarser, so neither answer would be repeatable.
        requireTime();
        for (Map.Entry<Integer, Region> found : established.entrySet()) {
            Region region = regions.get(found.getKey()).intersect(found.getValue());
            Rejection.unless(
                    region.isEmpty()
                            || region.clauses().stream().map(Clause::variables).allMatch(region.box()::bounds),
                    "a fact speaks of a variable that is not known to be finite");
            narrowed.set(found.getKey(), region);
        }
        return new Knowledge(system, arithmetic, work, narrowed, limited, timeline, appended(fact));
    }

    private Knowledge withTimed(TimedFact fact) throws Rejection {
        requireTime();
        Timeline finer = timeline.with(TimedRules.establish(fact, this), this);
        requireTime();
        return new Knowledge(system, arithmetic, work, regions, limits, finer, appended(fact));
    }

    public Knowledge withAll(List<Fact> more) throws Rejection {
        Knowledge known = this;
        for (Fact fact : more) {
            known = known.with(fact);
        }
        return known;
    }

    private Map<Integer, Region> establish(Fact fact, List<Limit> limited) throws Rejection {
        requireTime();
        if (fact instanceof BoxFact box) {
            return BoxRule.establish(box, this);
        } else if (fact instanceof InductionFact induction) {
            return InductionRule.establish(induction, this);
        } else if (fact instanceof AffineFact affine) {
            return AffineRule.establish(affine, this);
        } else if (fact instanceof CellFact cells) {
            return CellRule.establish(cells, this);
        } else if (fact instanceof SublevelFact sublevel) {
            return SublevelRule.establish(sublevel, this);
        } else if (fact instanceof ConsequenceFact consequence) {
            return ConsequenceRule.establish(consequence, this);
        } else if (fact instanceof RelationFact relations) {
            return RelationRule.establish(relations, this);
        } else if (fact instanceof HorizonFact horizon) {
            HorizonRule.Result result = HorizonRule.establish(horizon, this);
            limited.addAll(result.limits());
            return result.regions();
        } else if (fact instanceof FlowpipeFact flowpipe) {
            return FlowpipeRule.establish(flowpipe, this);
        } else if (fact instanceof ErrorFact || fact instanceof TwinFact) {
            // It narrows no region, and only the conclusion of an error reads it, which checks it first.
            return Map.of();
        } else if (fact instanceof ResidueFact residues) {
            limited.addAll(ResidueRule.establish(residues, this));
            return Map.of();
        }
        return SplitRule.establish((SplitFact) fact, this);
    }

    private List<Fact> appended(Fact fact) {
        List<Fact> longer = new ArrayList<>(facts);
        longer.add(fact);
        return longer;
    }

    /**
     * The same regions, with no facts, for the system whose runs are those in which an entry input is at most {@code at},
     * or else for the system of all other runs.
     */
    public Knowledge restrictedTo(String input, double at, boolean below) {
        return new Knowledge(
                SplitRule.restrict(system, input, at, below),
                arithmetic,
                work,
                regions,
                List.of(),
                Timeline.blank(timeline.timing()),
                List.of());
    }

    /**
     * What is known of the steps of a horizon, with no facts, for the {@linkplain Window system} that has the parts of the
     * runs within it. Facts that are proved from this hold of those parts, though perhaps not of that system's other runs.
     */
    public Knowledge window(Horizon horizon) throws Rejection {
        Rejection.unless(0 <= horizon.after() && horizon.after() <= horizon.within(), "a window has no steps");
        Pps part = Window.of(this, horizon);
        List<Region> inherited = new ArrayList<>();
        for (int location = 0; location < regions.size(); location++) {
            Region region = throughout(location, horizon);
            inherited.add(new Region(
                    Box.of(
                            part.dimension(),
                            k -> k < system.dimension() ? region.box().side(k) : Interval.ENTIRE),
                    region.clauses()));
        }
        return new Knowledge(part, arithmetic, work, inherited, List.of(), Timeline.blank(Timing.NONE), List.of());
    }

    /** The same knowledge, for rules that give up at another time. */
    public Knowledge until(Work later) {
        return new Knowledge(system, arithmetic, later, regions, limits, timeline, facts);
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

    public List<Fact> facts() {
        return facts;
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
    public <P> Map<Integer, P> byLocation(List<P> places, ToIntFunction<P> location) throws Rejection {
        Map<Integer, P> listed = new HashMap<>();
        for (P place : places) {
            requireLocation(location.applyAsInt(place));
            Rejection.unless(listed.put(location.applyAsInt(place), place) == null, "a location has two boxes");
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
    public void spend(double units) throws Rejection {
        work.spend(units);
        requireTime();
    }

    public boolean isOutOfTime() {
        return work.isExhausted();
    }

    /** Rules call this in their long loops. */
    public void requireTime() throws Rejection {
        Rejection.unless(!isOutOfTime(), "the time ran out during the exact check");
    }

    public void requireLocation(int location) throws Rejection {
        Rejection.unless(location >= 0 && location < regions.size(), "a fact names a location that doesn't exist");
    }

    public void requireState(Clause clause) throws Rejection {
        Rejection.unless(
                clause.variables().stream().allMatch(k -> k < system.dimension()),
                "a clause reads a variable that doesn't exist");
    }

    public void requireStateBox(Box box) throws Rejection {
        Rejection.unless(box.dimension() == system.dimension(), "a box doesn't have one side for each state variable");
    }
}
