package dev.polyinv.check;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.ConsequenceFact;
import dev.polyinv.certificate.DriftFact;
import dev.polyinv.certificate.ErrorFact;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.FlowpipeFact;
import dev.polyinv.certificate.FrontierFact;
import dev.polyinv.certificate.HorizonFact;
import dev.polyinv.certificate.InductionFact;
import dev.polyinv.certificate.LureFact;
import dev.polyinv.certificate.PolytopeFact;
import dev.polyinv.certificate.PowerFact;
import dev.polyinv.certificate.RelationFact;
import dev.polyinv.certificate.ResidueFact;
import dev.polyinv.certificate.RunFact;
import dev.polyinv.certificate.SplitFact;
import dev.polyinv.certificate.StepwiseFact;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.TimedFact;
import dev.polyinv.certificate.TwinFact;
import dev.polyinv.certificate.WindowFact;
import dev.polyinv.check.affine.AffineRule;
import dev.polyinv.check.affine.PowerRule;
import dev.polyinv.check.cells.CellRule;
import dev.polyinv.check.flowpipe.FlowpipeRule;
import dev.polyinv.check.lure.LureRule;
import dev.polyinv.check.polytope.PolytopeRule;
import dev.polyinv.check.premise.Limit;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.Span;
import dev.polyinv.check.premise.Timeline;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.relations.HorizonRule;
import dev.polyinv.check.relations.RelationRule;
import dev.polyinv.check.relations.ResidueRule;
import dev.polyinv.check.sublevel.ConsequenceRule;
import dev.polyinv.check.sublevel.SublevelRule;
import dev.polyinv.check.time.DriftRule;
import dev.polyinv.check.time.FrontierRule;
import dev.polyinv.check.time.RunRule;
import dev.polyinv.check.time.Window;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Timing;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** What has been proved of a system: a region for each location. It grows only through facts that the rules accept. */
public final class Knowledge extends Premises {
    private final List<Fact> facts;

    private Knowledge(
            Pps system,
            Arithmetic arithmetic,
            Work work,
            List<Region> regions,
            List<Limit> limits,
            Timeline timeline,
            List<Fact> facts) {
        super(system, arithmetic, work, regions, limits, timeline);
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
    public Knowledge with(Fact fact) throws UnmetObligation {
        if (fact instanceof TimedFact timed) {
            return withTimed(timed);
        }
        List<Region> narrowed = new ArrayList<>(regions());
        List<Limit> limited = new ArrayList<>(limits());
        Map<Integer, Region> established;
        try {
            established = establish(fact, limited);
        } catch (UnmetObligation rejection) {
            requireTime();
            throw rejection;
        }
        // The clock makes a check coarser, so neither answer would be repeatable.
        requireTime();
        for (Map.Entry<Integer, Region> found : established.entrySet()) {
            Region region = regions().get(found.getKey()).intersect(found.getValue());
            UnmetObligation.unless(
                    region.isEmpty()
                            || region.clauses().stream().map(Clause::variables).allMatch(region.box()::bounds),
                    "a fact speaks of a variable that is not known to be finite");
            narrowed.set(found.getKey(), region);
        }
        return new Knowledge(system(), arithmetic(), work(), narrowed, limited, timeline(), appended(fact));
    }

    private Knowledge withTimed(TimedFact fact) throws UnmetObligation {
        requireTime();
        Timeline finer = timeline().with(establish(fact), this);
        requireTime();
        return new Knowledge(system(), arithmetic(), work(), regions(), limits(), finer, appended(fact));
    }

    public Knowledge withAll(List<Fact> more) throws UnmetObligation {
        Knowledge known = this;
        for (Fact fact : more) {
            known = known.with(fact);
        }
        return known;
    }

    private Map<Integer, Region> establish(Fact fact, List<Limit> limited) throws UnmetObligation {
        requireTime();
        if (fact instanceof BoxFact box) {
            return BoxRule.establish(box, this);
        } else if (fact instanceof InductionFact induction) {
            return InductionRule.establish(induction, this);
        } else if (fact instanceof AffineFact affine) {
            return AffineRule.establish(affine, this);
        } else if (fact instanceof LureFact lure) {
            return LureRule.establish(lure, this);
        } else if (fact instanceof CellFact cells) {
            return CellRule.establish(cells, this);
        } else if (fact instanceof PolytopeFact polytopes) {
            return PolytopeRule.establish(polytopes, this);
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

    private List<Span> establish(TimedFact fact) throws UnmetObligation {
        if (fact instanceof PowerFact power) {
            return PowerRule.establish(power, this);
        } else if (fact instanceof DriftFact drift) {
            return DriftRule.establish(drift, this);
        } else if (fact instanceof StepwiseFact stepwise) {
            return FlowpipeRule.establish(stepwise, this);
        } else if (fact instanceof FrontierFact frontier) {
            return FrontierRule.establish(frontier, this);
        } else if (fact instanceof RunFact run) {
            return RunRule.establish(run, this);
        }
        return WindowRule.establish((WindowFact) fact, this);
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
                SplitRule.restrict(system(), input, at, below),
                arithmetic(),
                work(),
                regions(),
                List.of(),
                Timeline.blank(timeline().timing()),
                List.of());
    }

    /**
     * What is known of the steps of a horizon, with no facts, for the {@linkplain Window system} that has the parts of the
     * runs within it. Facts that are proved from this hold of those parts, though perhaps not of that system's other runs.
     */
    public Knowledge window(Horizon horizon) throws UnmetObligation {
        UnmetObligation.unless(0 <= horizon.after() && horizon.after() <= horizon.within(), "a window has no steps");
        Pps part = Window.of(this, horizon);
        List<Region> inherited = new ArrayList<>();
        for (int location = 0; location < regions().size(); location++) {
            Region region = throughout(location, horizon);
            inherited.add(new Region(
                    Box.of(
                            part.dimension(),
                            k -> k < system().dimension() ? region.box().side(k) : Interval.ENTIRE),
                    region.clauses()));
        }
        return new Knowledge(part, arithmetic(), work(), inherited, List.of(), Timeline.blank(Timing.NONE), List.of());
    }

    /** The same knowledge, for rules that give up at another time. */
    public Knowledge until(Work later) {
        return new Knowledge(system(), arithmetic(), later, regions(), limits(), timeline(), facts);
    }

    public List<Fact> facts() {
        return facts;
    }
}
