package dev.polyinv.check.time;

import dev.polyinv.certificate.FrontierFact;
import dev.polyinv.check.premise.Images;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.Span;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Induction on the step: a state of the next step comes by one branch out of a head, and then by branches that begin no
 * step. Boxes lose how variables are related, but follow any guards and inner loops.
 */
public final class FrontierRule {
    /** About a minute's worth. */
    private static final int MAX_IMAGES = 1_000_000;

    /** For each end of each image that has hypotheses or isn't linear. There are many steps, so each must be cheap. */
    private static final int CELLS = 16;

    private static final double TOLERANCE = 1e-6;

    private final FrontierFact fact;
    private final Premises known;
    private int images;

    private FrontierRule(FrontierFact fact, Premises known) {
        this.fact = fact;
        this.known = known;
    }

    public static List<Span> establish(FrontierFact fact, Premises known) throws UnmetObligation {
        FrontierRule rule = new FrontierRule(fact, known);
        Pps system = known.system();
        List<Span> spans = new ArrayList<>();
        Map<Integer, Box> arrivals = rule.follow(Map.of(Branch.ENTRY, Box.entire(system.dimension())), false);
        for (long step = 0; step <= fact.last(); step++) {
            Map<Integer, Box> states = rule.withinAStep(arrivals);
            Map<Integer, Region> regions = new HashMap<>();
            for (int location = 0; location < system.locations().size(); location++) {
                Box box = states.get(location);
                regions.put(location, box == null ? Region.nowhere(system.dimension()) : Region.of(box));
            }
            if (states.isEmpty()) {
                spans.add(new Span(step, Long.MAX_VALUE, regions));
                break;
            }
            spans.add(new Span(step, step, regions));
            arrivals = rule.follow(states, true);
        }
        return spans;
    }

    /** Holds all that follows the arrivals before the next step begins. Once a wave lies in the one before, all later do. */
    private Map<Integer, Box> withinAStep(Map<Integer, Box> arrivals) throws UnmetObligation {
        Map<Integer, Box> all = new HashMap<>(arrivals);
        Map<Integer, Box> wave = arrivals;
        while (true) {
            Map<Integer, Box> next = follow(wave, false);
            if (Images.lieIn(next, wave)) {
                return all;
            }
            next.forEach((location, box) -> all.merge(location, box, Box::hull));
            wave = next;
        }
    }

    /** Holds the states after one branch, of those that begin a step or else of the others. */
    private Map<Integer, Box> follow(Map<Integer, Box> states, boolean ticking) throws UnmetObligation {
        Map<Integer, Box> next = new HashMap<>();
        for (Branch branch : known.system().branches()) {
            Box source = states.get(branch.from());
            if (source == null || known.timeline().ticks(branch) != ticking) {
                continue;
            }
            known.requireTime();
            UnmetObligation.unless(++images <= Math.min(fact.images(), MAX_IMAGES), "the steps take too many branches");
            for (Transition transition : known.transitions(branch, source, fact.detail())) {
                image(transition)
                        .flatMap(known.at(branch.to()).box()::intersect)
                        .ifPresent(box -> next.merge(branch.to(), box, Box::hull));
            }
        }
        return next;
    }

    /** Empty only if the transition covers no step. */
    private Optional<Box> image(Transition transition) {
        Box direct = transition.image();
        IntPredicate refined = k -> direct.side(k).isBounded()
                && transition.updates().get(k).value().degree()
                        > (transition.hypotheses().isEmpty() ? 1 : 0);
        return new Images(transition, List.of(), CELLS, known.work()).box(refined, TOLERANCE);
    }
}
