package dev.polyinv.engine.box;

import com.google.common.collect.Maps;
import dev.polyinv.check.BoxRule;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Images;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.box.Modes.Part;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.BranchBounds;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Maps a box for each part of a location to a box around the entries to it and the steps to it, as the box rule will. */
final class Post {
    private static final double TOLERANCE = 1e-7;

    private final Knowledge known;
    private final @Nullable Detail detail;
    private final int cells;
    private final Work bisecting;
    private final Modes modes;
    private final SortedMap<Part, Box> entries = new TreeMap<>();

    /** The images of the branches that read no state, such as those of a plain function. */
    private final IdentityHashMap<Branch, Map<Part, Box>> constant = new IdentityHashMap<>();

    /** Each end of each image gets this many cells of bisection, while its work lasts. With no detail there are no polynomials at all. */
    Post(Knowledge known, @Nullable Detail detail, int cells, Work bisecting, Modes modes) throws UnmetObligation {
        this.detail = detail;
        this.cells = cells;
        this.bisecting = bisecting;
        this.known = known;
        this.modes = modes;
        addImages(Branch.ENTRY, Box.entire(known.system().dimension()), Map.of(), entries);
    }

    /** The least images that are found. */
    SortedMap<Part, Box> tightest(Map<Part, Box> boxes) throws UnmetObligation {
        return of(boxes, Map.of());
    }

    /** The images of some of the boxes, which are refined only on the sides where they would leave the boxes. */
    SortedMap<Part, Box> overhanging(Set<Part> sources, Map<Part, Box> boxes) throws UnmetObligation {
        return of(Maps.filterKeys(boxes, sources::contains), boxes);
    }

    private SortedMap<Part, Box> of(Map<Part, Box> boxes, Map<Part, Box> enough) throws UnmetObligation {
        SortedMap<Part, Box> images = new TreeMap<>(entries);
        for (Map.Entry<Part, Box> source : boxes.entrySet()) {
            addImages(source.getKey().location(), source.getValue(), enough, images);
        }
        return images;
    }

    private void addImages(int location, Box source, Map<Part, Box> enough, Map<Part, Box> images)
            throws UnmetObligation {
        for (Branch branch : known.system().from(location)) {
            known.spend(BranchBounds.cost(branch));
            if (known.at(branch.to()).isEmpty()) {
                continue;
            }
            Map<Part, Box> found = constant.get(branch);
            if (found == null) {
                boolean stateless = branch.body().stream().noneMatch(Load.class::isInstance);
                found = images(branch, source, stateless ? Map.of() : enough);
                if (stateless) {
                    constant.put(branch, found);
                }
            }
            found.forEach((part, image) -> images.merge(part, image, Box::hull));
        }
    }

    private Map<Part, Box> images(Branch branch, Box source, Map<Part, Box> enough) throws UnmetObligation {
        Map<Part, Box> images = new TreeMap<>();
        if (detail == null) {
            BoxRule.enclosure(branch, source, known)
                    .ifPresent(image -> images.put(modes.partOf(branch.to(), image), image));
            return images;
        }
        for (Transition transition : BoxRule.transitions(branch, source, detail, known)) {
            known.requireTime();
            Part part = modes.partOf(branch.to(), transition.image());
            image(transition, enough.get(part)).ifPresent(image -> images.merge(part, image, Box::hull));
        }
        return images;
    }

    private Optional<Box> image(Transition transition, @Nullable Box enough) {
        Branch branch = transition.branch();
        List<Polynomial> given = known.at(branch.from()).hypotheses();
        boolean constrained = !given.isEmpty() || !transition.hypotheses().isEmpty();
        Images images = new Images(transition, given, cells, known.work());
        List<Interval> sides = new ArrayList<>();
        for (int k = 0; k < transition.dimension(); k++) {
            Interval direct = transition.updates().get(k).range();
            boolean exact = transition.updates().get(k).value().degree() <= 1 && !constrained;
            Optional<Interval> side = exact || cells == 0 || branch.keeps(k) || bisecting.isExhausted()
                    ? Optional.of(direct)
                    : images.range(
                            k,
                            Math.max(TOLERANCE * direct.width(), Double.MIN_NORMAL),
                            enough == null ? direct : enough.side(k).beyond(direct));
            if (side.isEmpty()) {
                return Optional.empty();
            }
            sides.add(side.get().intersect(known.at(branch.to()).box().side(k)).orElse(side.get()));
        }
        return Optional.of(new Box(sides));
    }
}
