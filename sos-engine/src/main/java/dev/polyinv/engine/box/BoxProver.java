package dev.polyinv.engine.box;

import dev.polyinv.certificate.BoxFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.box.Modes.Part;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.property.Property;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Interval analysis: widens boxes until they hold their own images, then shrinks them while they still do. */
public final class BoxProver implements Prover {
    private static final List<Double> MARGINS = List.of(0.0, 1e-9, 1e-6, 5e-4, 0.01, 0.2, 10.0);

    /** For each end of each image. The search asks often, and the checker has more. */
    private static final int CELLS = 200;

    /** The share of the work after which images are no longer bisected. Where no box holds, that would use it all. */
    private static final double BISECTING = 0.1;

    /** Modes multiply the transitions, and what they add comes from exact facts. */
    private static final int CELLS_BY_MODES = 16;

    /** Enough for four clamps in a row, most of whose combinations are empty. */
    private static final int CASES = 64;

    private static final int MAX_SHRINKING_ROUNDS = 24;
    /** A round that shrinks no side by this share isn't worth another. */
    private static final double WORTHWHILE_SHRINKING = 1e-4;

    /** A system with more instructions first gets boxes without polynomials, which cost about a hundredth. */
    private static final int LARGE = 1000;

    /** So does a condition with more inputs in one branch, as a sum over a delay line has, since each is a side to bisect. */
    private static final int MANY_INPUTS = 16;

    private enum Effort {
        COARSE,
        QUICK,
        FINE,
        BY_MODES
    }

    private final Effort effort;

    private BoxProver(Effort effort) {
        this.effort = effort;
    }

    /** Starts from what simulation reached, and widens in small steps. */
    public static BoxProver fine() {
        return new BoxProver(Effort.FINE);
    }

    /** Plain intervals, dropping every end that moves. It is quick, and keeps parameters and clamped variables. */
    public static BoxProver coarse() {
        return new BoxProver(Effort.COARSE);
    }

    /**
     * A box for each {@linkplain Modes mode}. For a condition such as {@code total >= 0}, any sum may also grow until it
     * {@linkplain Clocks sticks}. Such boxes would mislead the other provers, so they are kept only if they prove it.
     */
    public static BoxProver byModes() {
        return new BoxProver(Effort.BY_MODES);
    }

    /** What is known, with the {@linkplain #coarse coarse} boxes. It needs no simulation. */
    public static Knowledge plain(Knowledge known, Property property) {
        Widening widening = new Widening(known.system(), property, List.of(), Clocks.of(known.system(), property));
        return coarse().prove(known, widening, Modes.none(), Map.of(), known.work());
    }

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Knowledge start = known;
        if (effort == Effort.FINE
                && !isLarge(known.system())
                && task.property().kind() == Property.Kind.HOLDS
                && hasManyInputs(known.system())) {
            Knowledge quick = new BoxProver(Effort.QUICK).prove(task, known);
            if (task.isSettled(quick)) {
                return Attempt.of(quick, "");
            }
        }
        if (effort == Effort.FINE && isLarge(known.system())) {
            start = new BoxProver(Effort.QUICK).prove(task, known);
            if (task.isSettled(start)) {
                return Attempt.of(start, "");
            }
        }
        return Attempt.of(effort == Effort.BY_MODES ? proveByModes(task, start) : prove(task, start), "");
    }

    private static boolean hasManyInputs(Pps system) {
        return system.branches().stream().anyMatch(branch -> branch.inputs().size() > MANY_INPUTS);
    }

    private static boolean isLarge(Pps system) {
        return system.branches().stream()
                        .mapToInt(branch -> branch.body().size())
                        .sum()
                > LARGE;
    }

    private Knowledge prove(Task task, Knowledge known) {
        boolean fine = effort != Effort.COARSE;
        Map<Part, Box> start = new HashMap<>();
        if (fine && !task.seen().diverges()) {
            task.seen().modelled().boxes().forEach((location, box) -> start.put(new Part(location, 0), box));
        }
        Widening widening = new Widening(
                known.system(),
                task.property(),
                fine ? MARGINS : List.of(),
                Clocks.of(known.system(), task.property()));
        return prove(known, widening, Modes.none(), start, task.work());
    }

    private Knowledge proveByModes(Task task, Knowledge known) {
        Property property = task.property();
        Modes modes = Modes.of(known.system());
        Set<Integer> sticking = new HashSet<>(Clocks.of(known.system(), property));
        boolean mayStick = (property.kind() == Property.Kind.HOLDS || property.kind() == Property.Kind.AVOID)
                && known.arithmetic() == Arithmetic.JVM
                && IntStream.range(0, known.system().dimension()).anyMatch(k -> !known.isBounded(k));
        if (mayStick) {
            IntStream.range(0, known.system().dimension()).forEach(sticking::add);
        } else if (modes.isEmpty()) {
            return known;
        }
        Knowledge boxed =
                prove(known, new Widening(known.system(), property, MARGINS, sticking), modes, Map.of(), task.work());
        if (boxed.facts().size() > known.facts().size() && task.prove(boxed).isEmpty()) {
            boxed = new InductionProver().attempt(task, boxed).known();
        }
        return !mayStick || task.prove(boxed).isPresent() ? boxed : known;
    }

    private Knowledge prove(Knowledge known, Widening widening, Modes modes, Map<Part, Box> start, Work work) {
        try {
            boolean fine = effort != Effort.COARSE;
            Detail detail = fine ? new Detail(order(known.system()), CASES, true) : Detail.RANGES_ONLY;
            Post post = new Post(
                    known,
                    effort == Effort.QUICK ? null : detail,
                    effort == Effort.BY_MODES ? CELLS_BY_MODES : fine ? CELLS : 0,
                    work.share(BISECTING),
                    modes);
            SortedMap<Part, Box> boxes = shrink(widen(widening, start, post, work), post, work);
            List<BoxFact.Place> places = new ArrayList<>();
            boxes.forEach((part, box) -> places.add(new BoxFact.Place(part.location(), box)));
            return addsTo(places, known) ? known.with(new BoxFact(detail, places)) : known;
        } catch (UnmetObligation rejection) {
            return known;
        }
    }

    private SortedMap<Part, Box> widen(Widening widening, Map<Part, Box> start, Post post, Work work)
            throws UnmetObligation {
        SortedMap<Part, Box> boxes = new TreeMap<>(start);
        Set<Part> moved = new HashSet<>(start.keySet());
        do {
            UnmetObligation.unless(effort != Effort.BY_MODES || !work.isExhausted(), "the time ran out");
            SortedMap<Part, Box> images = post.overhanging(moved, boxes);
            moved.clear();
            images.forEach((part, image) -> {
                Box box = boxes.get(part);
                if (box == null || !box.contains(image)) {
                    boxes.put(part, box == null ? image : widening.cover(part, box, image));
                    moved.add(part);
                }
            });
        } while (!moved.isEmpty());
        return boxes;
    }

    /** The images of boxes that hold their images usually do so too, but enclosures aren't monotone, so it is tested. */
    private static SortedMap<Part, Box> shrink(SortedMap<Part, Box> inductive, Post post, Work work)
            throws UnmetObligation {
        SortedMap<Part, Box> boxes = inductive;
        SortedMap<Part, Box> smaller = post.tightest(boxes);
        for (int round = 0; round < MAX_SHRINKING_ROUNDS && !smaller.equals(boxes); round++) {
            SortedMap<Part, Box> next = post.tightest(smaller);
            if (!holds(smaller, next)) {
                break;
            }
            boxes = smaller;
            smaller = next;
            if ((round > 0 && !shrinksMuch(boxes, smaller)) || work.isExhausted()) {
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

    private static boolean holds(Map<Part, Box> boxes, Map<Part, Box> images) {
        return images.entrySet().stream().allMatch(image -> {
            Box box = boxes.get(image.getKey());
            return box != null && box.contains(image.getValue());
        });
    }

    private static boolean shrinksMuch(Map<Part, Box> before, Map<Part, Box> after) {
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

    private static boolean addsTo(List<BoxFact.Place> places, Knowledge known) {
        Map<Integer, Box> boxes = new HashMap<>();
        places.forEach(place -> boxes.merge(place.location(), place.box(), Box::hull));
        if (boxes.size() < places.size()) {
            // The gaps between modes may be news.
            return true;
        }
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
