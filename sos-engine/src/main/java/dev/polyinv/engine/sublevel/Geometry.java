package dev.polyinv.engine.sublevel;

import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.SublevelFact.Place;
import dev.polyinv.certificate.Witness;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Images;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Detail;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The boxes of one candidate, and the steps between them.
 *
 * @param boxes B, for each location that may be reached
 * @param landings B′, for the same locations
 * @param poles the steps that may give a value that isn't finite, which the invariant must rule out
 */
record Geometry(
        Detail detail,
        Map<Integer, Box> boxes,
        Map<Integer, Box> landings,
        List<NoisyTransition> steps,
        List<NoisyTransition> poles,
        List<Integer> noisy) {

    /** B′ is within this share of B's width of the true image. At 5% some published systems have no solution. */
    private static final double TIGHTNESS = 0.003;

    private static final int MAX_CELLS = 400;

    /** Where a variable was seen at one value only, its side gets this share of that value. */
    private static final double LEAST_WIDTH = 1e-3;

    /**
     * Empty if no guard could rule out a step that may give a value that isn't finite.
     *
     * @param inflation how much wider B is than what simulation reached
     * @param noise an error above this share of a side's radius becomes a variable
     */
    static Optional<Geometry> of(
            Observation seen,
            Knowledge known,
            InvariantVariables scope,
            Detail detail,
            double inflation,
            double noise) {
        Map<Integer, Box> boxes = inflate(seen, inflation, known, scope);
        List<NoisyTransition> steps = NoisyTransition.from(boxes, known, detail, List.of());
        while (addUnseen(boxes, steps, known, scope)) {
            steps = NoisyTransition.from(boxes, known, detail, List.of());
        }
        Predicate<NoisyTransition> isFinite = step -> !boxes.containsKey(step.target())
                || scope.at(step.target()).stream().allMatch(k -> Double.isFinite(step.error(k)));
        if (!boxes.entrySet().stream().allMatch(place -> place.getValue().bounds(scope.at(place.getKey())))
                || !steps.stream()
                        .allMatch(isFinite.or(step -> step.source() != Branch.ENTRY
                                && !step.transition().hypotheses().isEmpty()))) {
            return Optional.empty();
        }
        Map<Integer, Box> clipped = clip(boxes, steps.stream().filter(isFinite).toList());
        List<Integer> noisy = noisy(clipped, steps.stream().filter(isFinite).toList(), scope, noise);
        if (!clipped.equals(boxes) || !noisy.isEmpty()) {
            steps = NoisyTransition.from(clipped, known, detail, noisy);
        }
        List<NoisyTransition> finite = steps.stream().filter(isFinite).toList();
        Map<Integer, Box> landings = new TreeMap<>(clipped);
        for (NoisyTransition step : finite) {
            landings.computeIfPresent(step.target(), (location, landing) -> cover(landing, step, known));
        }
        return Optional.of(new Geometry(
                detail,
                clipped,
                landings,
                finite,
                steps.stream().filter(isFinite.negate()).toList(),
                noisy));
    }

    /** Hardly more than what simulation reached, for looking at the steps. */
    static Optional<Geometry> tight(Observation seen, Knowledge known, InvariantVariables scope) {
        return of(seen, known, scope, Lifting.finest(known.system()), 1.01, Double.POSITIVE_INFINITY);
    }

    /** The steps from what simulation reached. They cost far less than a geometry. */
    static List<NoisyTransition> steps(Observation seen, Knowledge known, InvariantVariables scope, Detail detail) {
        return NoisyTransition.from(inflate(seen, 1, known, scope), known, detail, List.of());
    }

    private static Map<Integer, Box> inflate(
            Observation seen, double inflation, Knowledge known, InvariantVariables scope) {
        Map<Integer, Box> boxes = new TreeMap<>();
        seen.modelled()
                .boxes()
                .forEach((location, box) -> boxes.put(location, inflate(box, inflation, location, known, scope)));
        return boxes;
    }

    private static Box inflate(Box seen, double inflation, int location, Knowledge known, InvariantVariables scope) {
        Box proved = known.at(location).box();
        return Box.of(seen.dimension(), k -> {
            if (!scope.at(location).contains(k)) {
                return Interval.ENTIRE;
            }
            Interval side = seen.side(k);
            double radius =
                    side.isPoint() ? LEAST_WIDTH * (side.magnitude() > 0 ? side.magnitude() : 1) : side.radius();
            Interval wider = side.widen((inflation - 1) * radius);
            return wider.intersect(proved.side(k)).orElse(wider);
        });
    }

    /** A location that simulation missed gets the images of the steps that may lead there. */
    private static boolean addUnseen(
            Map<Integer, Box> boxes, List<NoisyTransition> steps, Knowledge known, InvariantVariables scope) {
        Map<Integer, Box> unseen = new TreeMap<>();
        for (NoisyTransition step : steps) {
            if (!boxes.containsKey(step.target()) && !images(step, known).isEmpty()) {
                unseen.merge(step.target(), step.transition().image(), Box::hull);
            }
        }
        unseen.forEach((location, image) -> boxes.put(location, inflate(image, 1.1, location, known, scope)));
        return !unseen.isEmpty();
    }

    /** No state lies beyond the images, so B needn't either. This finds the limits of clamps and squares. */
    private static Map<Integer, Box> clip(Map<Integer, Box> boxes, List<NoisyTransition> steps) {
        Map<Integer, Box> images = new TreeMap<>();
        steps.forEach(step -> images.merge(step.target(), step.transition().image(), Box::hull));
        Map<Integer, Box> clipped = new TreeMap<>();
        boxes.forEach((location, box) -> {
            Box common = box.intersect(images.getOrDefault(location, box)).orElse(box);
            clipped.put(location, Box.of(box.dimension(), k -> (box.side(k).isBounded() ? common : box).side(k)));
        });
        return clipped;
    }

    private static List<Integer> noisy(
            Map<Integer, Box> boxes, List<NoisyTransition> steps, InvariantVariables scope, double noise) {
        return scope.all().stream()
                .filter(k -> steps.stream().anyMatch(step -> {
                    Box box = boxes.get(step.target());
                    return box != null
                            && Regions.isScalable(box.side(k))
                            && step.error(k) > noise * box.side(k).radius();
                }))
                .toList();
    }

    /** The landing box, widened to hold a step's image too. */
    private static Box cover(Box landing, NoisyTransition step, Knowledge known) {
        Box image = step.transition().image();
        Box proved = known.at(step.target()).box();
        Images images = images(step, known);

        return Box.of(landing.dimension(), k -> {
            Interval side = landing.side(k);
            Interval outer = image.side(k).intersect(proved.side(k)).orElse(side);
            if (!side.isBounded() || side.contains(outer) || images.landsIn(k, side)) {
                return side;
            }
            double tolerance = TIGHTNESS * side.width();
            return images.range(k, tolerance)
                    .flatMap(range -> range.widen(tolerance / 2).intersect(outer))
                    .map(side::hull)
                    .orElse(side);
        });
    }

    private static Images images(NoisyTransition step, Knowledge known) {
        return new Images(Lifting.outline(step), List.of(), MAX_CELLS, known.work());
    }

    SublevelFact fact(IntFunction<List<Polynomial>> polynomials, List<Witness> witnesses) {
        List<Place> places = new ArrayList<>();
        boxes.forEach((location, box) ->
                places.add(new Place(location, box, landing(location), polynomials.apply(location))));
        return new SublevelFact(detail, places, noisy, witnesses);
    }

    /** The ends at which B′ reaches past B. */
    List<End> slabs(int location) {
        return End.all(box(location).dimension()).stream()
                .filter(end -> end.limit(landing(location)) > end.limit(box(location)))
                .toList();
    }

    boolean hasSlabs() {
        return !landings.equals(boxes);
    }

    Box box(int location) {
        return Objects.requireNonNull(boxes.get(location));
    }

    Box landing(int location) {
        return Objects.requireNonNull(landings.get(location));
    }

    List<NoisyTransition> arrivals(int location) {
        return steps.stream().filter(step -> step.target() == location).toList();
    }

    /** Σ δₖ over these variables, each as a share of its side's radius. */
    double error(NoisyTransition step, Collection<Integer> variables) {
        return varying(step.target()).stream()
                .filter(variables::contains)
                .mapToDouble(k -> step.error(k) / box(step.target()).side(k).radius())
                .sum();
    }

    /** The variables that a polynomial at this location may usefully read. */
    List<Integer> varying(int location) {
        Box box = boxes.getOrDefault(location, Box.of());
        return IntStream.range(0, box.dimension())
                .filter(k -> Regions.isScalable(box.side(k)))
                .boxed()
                .toList();
    }
}
