package dev.polyinv.engine.box;

import dev.polyinv.certificate.BoxFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.property.Property;
import dev.polyinv.transition.Detail;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Interval analysis: widens boxes until they hold their own images, then shrinks them while they still do. */
public final class BoxProver implements Prover {
    private static final List<Double> MARGINS = List.of(0.0, 1e-9, 1e-6, 5e-4, 0.01, 0.2, 10.0);

    /** For each end of each image. The search asks often, and the checker has more. */
    private static final int CELLS = 200;

    /** Enough for four clamps in a row, most of whose combinations are empty. */
    private static final int CASES = 64;

    private static final int MAX_SHRINKING_ROUNDS = 24;
    /** A round that shrinks no side by this share isn't worth another. */
    private static final double WORTHWHILE_SHRINKING = 1e-4;

    private final boolean fine;

    private BoxProver(boolean fine) {
        this.fine = fine;
    }

    /** Starts from what simulation reached, and widens in small steps. */
    public static BoxProver fine() {
        return new BoxProver(true);
    }

    /** Plain intervals, dropping every end that moves. It is quick, and keeps parameters and clamped variables. */
    public static BoxProver coarse() {
        return new BoxProver(false);
    }

    /** What is known, with the {@linkplain #coarse coarse} boxes. It needs no simulation. */
    public static Knowledge plain(Knowledge known, Property property) {
        return coarse().prove(known, property, Map.of(), known::isOutOfTime);
    }

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Map<Integer, Box> start =
                fine && !task.seen().diverges() ? task.seen().modelled().boxes() : Map.of();
        return Attempt.of(prove(known, task.property(), start, task.deadline()::expired), "");
    }

    private Knowledge prove(Knowledge known, Property property, Map<Integer, Box> start, BooleanSupplier outOfTime) {
        try {
            Detail detail = fine ? new Detail(order(known.system()), CASES) : Detail.RANGES_ONLY;
            Post post = new Post(known, detail, fine ? CELLS : 0);
            SortedMap<Integer, Box> boxes = shrink(widen(known.system(), property, start, post), post, outOfTime);
            List<BoxFact.Place> places = new ArrayList<>();
            boxes.forEach((location, box) -> places.add(new BoxFact.Place(location, box)));
            return addsTo(boxes, known) ? known.with(new BoxFact(detail, places)) : known;
        } catch (Rejection rejection) {
            return known;
        }
    }

    private SortedMap<Integer, Box> widen(Pps system, Property property, Map<Integer, Box> start, Post post)
            throws Rejection {
        Widening widening = new Widening(system, property, fine ? MARGINS : List.of());
        SortedMap<Integer, Box> boxes = new TreeMap<>(start);
        while (true) {
            SortedMap<Integer, Box> images = post.overhanging(boxes);
            if (holds(boxes, images)) {
                return boxes;
            }
            images.forEach((location, image) ->
                    boxes.merge(location, image, (box, unused) -> widening.cover(location, box, image)));
        }
    }

    /** The images of boxes that hold their images usually do so too, but enclosures aren't monotone, so it is tested. */
    private static SortedMap<Integer, Box> shrink(
            SortedMap<Integer, Box> inductive, Post post, BooleanSupplier outOfTime) throws Rejection {
        SortedMap<Integer, Box> boxes = inductive;
        SortedMap<Integer, Box> smaller = post.tightest(boxes);
        for (int round = 0; round < MAX_SHRINKING_ROUNDS && !smaller.equals(boxes); round++) {
            SortedMap<Integer, Box> next = post.tightest(smaller);
            if (!holds(smaller, next)) {
                break;
            }
            boxes = smaller;
            smaller = next;
            if ((round > 0 && !shrinksMuch(boxes, smaller)) || outOfTime.getAsBoolean()) {
                break;
            }
        }
        return boxes;
    }

    /** A fit of high order to a function of many variables has thousands of terms, and a box gains little from it. */
    private static int order(Pps system) {
        long moving = IntStream.range(0, system.dimension())
                .filter(k -> !system.isParameter(k))
                .count();
        return moving <= 2 ? 7 : moving <= 4 ? 3 : 0;
    }

    private static boolean holds(Map<Integer, Box> boxes, Map<Integer, Box> images) {
        return images.entrySet().stream().allMatch(image -> {
            Box box = boxes.get(image.getKey());
            return box != null && box.contains(image.getValue());
        });
    }

    private static boolean shrinksMuch(Map<Integer, Box> before, Map<Integer, Box> after) {
        return before.entrySet().stream().anyMatch(old -> {
            Box box = after.get(old.getKey());
            for (int k = 0; box != null && k < box.dimension(); k++) {
                if (box.side(k).width()
                        < (1 - WORTHWHILE_SHRINKING) * old.getValue().side(k).width()) {
                    return true;
                }
            }
            return box == null;
        });
    }

    private static boolean addsTo(Map<Integer, Box> boxes, Knowledge known) {
        for (int location = 0; location < known.system().locations().size(); location++) {
            Box box = boxes.get(location);
            if (!known.at(location).isEmpty()
                    && (box == null || !box.contains(known.at(location).box()))) {
                return true;
            }
        }
        return false;
    }
}
