package dev.polyinv.check.affine;

import dev.polyinv.certificate.PowerFact;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.Span;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.time.Window;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Horizon;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Induction on the step: if the loop's earlier states lie in the box, then its turns are x′ = Ax + drive, and
 * {@linkplain Powers the powers of A} bound the next state, which must lie in the box too.
 */
public final class PowerRule {
    /** Each of the two walks may take this many turns. So the longest horizon is 2⁴⁴ steps. */
    public static final int MAX_STRIDE = 1 << 22;

    /** Multiplications for one fact: about a minute's worth. */
    private static final double MAX_WORK = 1e11;

    private final PowerFact fact;
    private final Premises known;
    private final Coordinates coordinates;
    private final List<Approach> approaches;

    /** The tracked variables, and then the fact's forms. */
    private final List<Polynomial> forms = new ArrayList<>();

    private final List<UpdateExpansion> starts = new ArrayList<>();
    private final List<UpdateExpansion> turns = new ArrayList<>();

    /** Holds each state of the loop, judging by one branch alone. */
    private final Box image;

    /** The fewest steps that a run takes to the loop. */
    private long lead = Long.MAX_VALUE;

    /** A state may have had this many fewer turns since its start than its step allows. */
    private long lag;

    private PowerRule(PowerFact fact, Premises known) throws UnmetObligation {
        this.fact = fact;
        this.known = known;
        known.requireLocation(fact.location());
        known.requireStateBox(fact.box());
        UnmetObligation.unless(0 <= fact.first() && fact.first() <= fact.last(), "a fact is about no step");
        UnmetObligation.unless(
                known.timeline().timing().heads().contains(fact.location()), "the loop's turns are not the steps");
        UnmetObligation.unless(
                fact.box().sides().stream().allMatch(side -> side.isBounded() || side.equals(Interval.ENTIRE)),
                "a side is bounded at one end only");
        coordinates =
                new Coordinates(Map.of(fact.location(), fact.box()), fact.box().dimension());
        IntStream.range(0, coordinates.size()).forEach(k -> forms.add(Polynomial.variable(coordinates.variable(k))));
        forms.addAll(fact.forms());
        Pps system = Window.of(known, new Horizon(fact.first(), Long.MAX_VALUE));
        approaches = Approach.all(system, fact.location(), known.timeline().timing());
        List<Box> images = new ArrayList<>();
        findStarts(images);
        findTurns(images);
        image = images.stream().reduce(Box::hull).orElseThrow();
    }

    /** Spans for the loop and for the locations before it. */
    public static List<Span> establish(PowerFact fact, Premises known) throws UnmetObligation {
        PowerRule rule = new PowerRule(fact, known);
        List<Powers.Block> blocks = rule.blocks();
        UnmetObligation.unless(
                fact.box().contains(rule.box(hull(blocks), rule.image)), "the powers of the linear part leave the box");
        return Stream.concat(rule.beforeTheLoop().stream(), rule.inTheLoop(blocks).stream())
                .toList();
    }

    /** What the fact's box would have to hold. A variable that may not be finite has an unbounded side. */
    public static Box reach(PowerFact fact, Premises known) throws UnmetObligation {
        PowerRule rule = new PowerRule(fact, known);
        Box finite = Box.of(
                fact.box().dimension(), k -> rule.isFinite(k) ? fact.box().side(k) : Interval.ENTIRE);
        if (!finite.equals(fact.box())) {
            return finite;
        }
        // An end of the image that leaves the box is only one step further, so it says little of where runs go.
        Box clamps = Box.of(finite.dimension(), k -> {
            Interval side = rule.image.side(k);
            return new Interval(
                    side.lo() >= finite.side(k).lo() ? side.lo() : Double.NEGATIVE_INFINITY,
                    side.hi() <= finite.side(k).hi() ? side.hi() : Double.POSITIVE_INFINITY);
        });
        return rule.box(hull(rule.blocks()), clamps);
    }

    private boolean isFinite(int variable) {
        return Stream.concat(starts.stream(), turns.stream())
                .allMatch(each -> each.transition().updates().get(variable).isFinite());
    }

    private List<Transition> transitions(Approach way) {
        return known.transitions(way.branch(), Box.entire(fact.box().dimension()), fact.detail());
    }

    private void findStarts(List<Box> images) throws UnmetObligation {
        long latest = 0;
        for (Approach way : approaches) {
            for (Transition start : way.to() == fact.location() ? transitions(way) : List.<Transition>of()) {
                starts.add(new UpdateExpansion(start, coordinates, start.image()));
                images.add(start.image());
                lead = Math.min(lead, way.steps());
                latest = Math.max(latest, way.steps());
            }
        }
        UnmetObligation.unless(lead <= fact.last() - fact.first(), "no run comes to the loop");
        lag = latest - lead;
    }

    /** A turn that does nothing isn't counted, and one that forgets the past is a start. Either makes any lag possible. */
    private void findTurns(List<Box> images) throws UnmetObligation {
        Box sources = known.throughout(fact.location(), new Horizon(fact.first(), fact.last()))
                .box()
                .intersect(fact.box())
                .orElseThrow(() -> new UnmetObligation("the box holds no state of the loop"));
        List<Branch> loops = known.system().from(fact.location()).stream()
                .filter(branch -> branch.to() == fact.location())
                .toList();
        int[] moving = IntStream.range(0, coordinates.size())
                .filter(k -> loops.stream().anyMatch(branch -> !branch.keeps(coordinates.variable(k))))
                .toArray();
        List<UpdateExpansion> resets = new ArrayList<>();
        for (Branch branch : loops) {
            if (Arrays.stream(moving).allMatch(k -> branch.keeps(coordinates.variable(k))) && moving.length > 0) {
                lag = Long.MAX_VALUE;
                continue;
            }
            for (Transition transition : known.transitions(branch, sources, fact.detail())) {
                UpdateExpansion turn = new UpdateExpansion(transition, coordinates, transition.image());
                boolean forgets = Arrays.stream(turn.slopes())
                        .allMatch(row -> Arrays.stream(moving).allMatch(k -> row[k] == 0));
                (forgets ? resets : turns).add(turn);
                images.add(transition.image());
            }
        }
        lag = turns.isEmpty() || resets.isEmpty() ? lag : Long.MAX_VALUE;
        (turns.isEmpty() ? turns : starts).addAll(resets);
        UnmetObligation.unless(!turns.isEmpty(), "the loop has no turn");
    }

    private List<Powers.Block> blocks() throws UnmetObligation {
        int order = coordinates.size();
        long last = fact.last() == Long.MAX_VALUE ? fact.last() : fact.last() - fact.first() - lead;
        long strides = last == Long.MAX_VALUE ? 0 : last / Math.max(1, fact.stride());
        UnmetObligation.unless(
                fact.stride() >= 1
                        && Math.max(fact.stride(), strides) <= MAX_STRIDE
                        && (Math.min(fact.stride(), last) + (double) strides) * forms.size() * order * order
                                <= MAX_WORK,
                "the powers of the linear part take too much work");
        UnmetObligation.unless(
                IntStream.range(0, order).allMatch(k -> isFinite(coordinates.variable(k))),
                "a tracked variable may not be finite");
        List<double[]> directions = new ArrayList<>();
        for (Polynomial form : forms) {
            directions.add(direction(form));
        }
        List<Zonotope> origins = starts.stream()
                .map(start -> start.beyond(new double[order][order], new double[order], 0))
                .toList();
        return new Powers(
                        new AffineEdge(turns, UpdateExpansion.middle(turns), coordinates),
                        origins,
                        coordinates.ranges(fact.location()),
                        directions,
                        known)
                .upTo(last, fact.stride(), Math.max(0, fact.cut() - fact.first() - lead));
    }

    private double[] direction(Polynomial form) throws UnmetObligation {
        double[] direction = new double[coordinates.size()];
        Polynomial rest = form;
        for (int k = 0; k < direction.length; k++) {
            direction[k] = form.linearCoefficient(coordinates.variable(k)).approximate();
            UnmetObligation.unless(Double.isFinite(direction[k]), "a form has a coefficient that is no double");
            rest = rest.minus(forms.get(k).times(direction[k]));
        }
        UnmetObligation.unless(rest.equals(Polynomial.ZERO), "a form is not a sum of tracked variables times doubles");
        return direction;
    }

    private static List<Interval> hull(List<Powers.Block> blocks) {
        return blocks.stream().map(Powers.Block::ranges).reduce(Powers::hull).orElseThrow();
    }

    /** Where the two ranges of a variable don't meet no run gets that far, so either will do. */
    private Box box(List<Interval> ranges, Box limits) {
        List<Interval> sides = new ArrayList<>(Box.entire(image.dimension()).sides());
        for (int k = 0; k < coordinates.size(); k++) {
            Interval side = limits.side(coordinates.variable(k));
            sides.set(coordinates.variable(k), ranges.get(k).intersect(side).orElse(side));
        }
        return new Box(sides);
    }

    /** A state that comes n steps after the first arrival has had from n - lag to n turns since its start. */
    private List<Span> inTheLoop(List<Powers.Block> blocks) {
        List<Span> spans = new ArrayList<>();
        long origin = fact.first() + lead;
        List<Interval> sofar = blocks.get(0).ranges();
        for (int index = 0; index < blocks.size(); index++) {
            Powers.Block block = blocks.get(index);
            sofar = Powers.hull(sofar, block.ranges());
            List<Interval> ranges = lag == Long.MAX_VALUE ? sofar : block.ranges();
            for (int earlier = index - 1;
                    lag < Long.MAX_VALUE && earlier >= 0 && blocks.get(earlier).last() >= block.first() - lag;
                    earlier--) {
                ranges = Powers.hull(ranges, blocks.get(earlier).ranges());
            }
            spans.add(new Span(
                    origin + block.first(),
                    origin + Math.min(block.last(), fact.last() - origin),
                    Map.of(
                            fact.location(),
                            Region.of(
                                    box(ranges, image),
                                    fact.forms(),
                                    ranges.subList(coordinates.size(), ranges.size())))));
        }
        return spans;
    }

    /** Before its first turn, a run is at the end of an approach that takes just so many steps. */
    private List<Span> beforeTheLoop() {
        List<Span> spans = new ArrayList<>();
        int longest = approaches.stream().mapToInt(Approach::steps).max().orElseThrow();
        for (int steps = 0; steps <= longest + 1 && steps <= fact.last() - fact.first(); steps++) {
            Map<Integer, Region> regions = new HashMap<>();
            for (Approach way : approaches) {
                if (way.to() != fact.location() || steps < lead) {
                    regions.put(way.to(), reached(way.to(), steps));
                }
            }
            long step = fact.first() + steps;
            spans.add(new Span(step, steps > longest ? Long.MAX_VALUE : step, regions));
        }
        return spans;
    }

    private Region reached(int location, int steps) {
        return approaches.stream()
                .filter(way -> way.to() == location && way.steps() == steps)
                .flatMap(way -> transitions(way).stream())
                .map(Transition::image)
                .reduce(Box::hull)
                .map(Region::of)
                .orElseGet(() -> Region.nowhere(image.dimension()));
    }
}
