package dev.polyinv.engine.polytope;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.check.polytope.Halfspace;
import dev.polyinv.check.polytope.Polytope;
import dev.polyinv.check.polytope.PostImage;
import dev.polyinv.check.polytope.StateFunction;
import dev.polyinv.work.Work;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One round of shrinking, as in dual dynamic programming. What keeps a target's bound high is some state one step before,
 * and the slope there is a direction in which its polytope may be too wide. What keeps that high is a state two steps before,
 * and so on until the slope has died away. The bounds in those directions, from the earliest step on, are the new faces.
 */
final class CuttingPlanes {
    /** A chain of directions ends where the whole domain weighs this many tolerances, and this share of the chain's errors. */
    private static final double FADED = 4;

    private static final double ERROR_SHARE = 0.5;
    private static final int MAX_CHAIN = 10_000;

    /** How often one direction may wait for another to be cut. */
    private static final int MAX_DETOURS = 16;

    /** Two precisions, or a distance and a precision, count as the same within this factor. */
    private static final double SLACK = 2;

    /** A face lies this far out, in half widths of the domain, so that the checker may round in another order. */
    private static final double MARGIN = 1e-9;

    /** A face that cuts off less than this share of the tolerance is shelved. */
    private static final double SHALLOW = 0.1;

    /** A polytope is thinned whenever it has doubled, and has gained this many more. */
    private static final int FEW_FACES = 32;

    /** A direction in which half of the domain has length 1. In that unit: the error to allow, and that of the later steps. */
    private static final class Link {
        final Polytope polytope;
        final Halfspace direction;
        final double precision;
        final double laterErrors;
        int detours;

        Link(Polytope polytope, Halfspace direction, double precision, double laterErrors) {
            this.polytope = polytope;
            this.direction = direction;
            this.precision = precision;
            this.laterErrors = laterErrors;
        }
    }

    /** A state that cuts of this precision leave, so that no such cut gains much in a direction where it is at the edge. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Survivor(double[] state, double precision) {}

    private final PostImage image;
    private final BitSet parameters;
    private final ListMultimap<Polytope, Halfspace> shelved;
    private final double tolerance;
    private final Work work;
    private final ListMultimap<Polytope, Survivor> survivors = ArrayListMultimap.create();
    private final Map<Polytope, Integer> facesToGo = new HashMap<>();

    /**
     * @param parameters the followed variables that never change, so that slopes in them never die
     * @param shelved faces that belong to the polytopes, but are left out while the search lasts
     * @param tolerance the error to allow in one step, as a share of a target's unit
     */
    CuttingPlanes(
            PostImage image,
            BitSet parameters,
            ListMultimap<Polytope, Halfspace> shelved,
            double tolerance,
            Work work) {
        this.shelved = shelved;
        this.image = image;
        this.parameters = parameters;
        this.tolerance = tolerance;
        this.work = work;
    }

    /** Lowers the target's bound to what the present faces give. */
    @CanIgnoreReturnValue
    PostImage.Maximum measure(CutTarget target) {
        PostImage.Maximum maximum = maximum(target.polytope, target.function, tolerance * target.unit);
        target.note(maximum.bound());
        return maximum;
    }

    /** Cuts until the target is met, or no direction that its bound hangs on can gain the tolerance. */
    void cut(CutTarget target) {
        for (int detours = 0; detours < MAX_DETOURS; detours++) {
            Optional<Link> first = before(measure(target), tolerance * target.unit, 0);
            if (first.isEmpty() || target.excess() <= 0 || work.isExhausted()) {
                return;
            }
            follow(first.get());
        }
    }

    private void follow(Link first) {
        Deque<Link> chain = new ArrayDeque<>(List.of(first));
        while (!chain.isEmpty() && !work.isExhausted()) {
            Link link = chain.element();
            PostImage.Maximum maximum = maximum(link.polytope, link.direction, link.precision);
            if (link.detours++ < MAX_DETOURS && chain.size() < MAX_CHAIN) {
                before(maximum, link.precision, link.laterErrors).ifPresent(chain::push);
            }
            if (link.equals(chain.element())) {
                addFace(chain.pop(), maximum);
            }
        }
    }

    private PostImage.Maximum maximum(Polytope polytope, StateFunction function, double precision) {
        return image.maximum(polytope, function, (bound, looseness) -> looseness <= precision || work.left() == 0);
    }

    /** The direction one step before a maximum, if a cut there may gain something. */
    private Optional<Link> before(PostImage.Maximum maximum, double precision, double laterErrors) {
        if (maximum.source().isEmpty()) {
            return Optional.empty();
        }
        Polytope source = maximum.source().get();
        double[] slope = maximum.slope().toArray();
        double length = 0;
        double moving = 0;
        for (int k = 0; k < slope.length; k++) {
            double part = Math.abs(slope[k]) * source.domain().side(k).radius();
            length += part;
            moving += parameters.get(k) ? 0 : part;
        }
        double errors = laterErrors + maximum.looseness();
        if (!Double.isFinite(length) || moving <= FADED * precision + ERROR_SHARE * errors) {
            return Optional.empty();
        }
        for (int k = 0; k < slope.length; k++) {
            slope[k] /= length;
        }
        Link link = new Link(source, new Halfspace(slope, 0), Math.max(MARGIN, precision / length), errors / length);
        return Optional.of(link).filter(this::mayGain);
    }

    private boolean mayGain(Link link) {
        double edge = link.polytope.support(link.direction, work) - SLACK * link.precision;
        List<Survivor> known = survivors.get(link.polytope);
        work.spend(10.0 * known.size());
        for (Survivor survivor : known) {
            if (survivor.precision <= SLACK * link.precision && link.direction.excess(survivor.state) >= edge) {
                return false;
            }
        }
        return true;
    }

    private void addFace(Link link, PostImage.Maximum maximum) {
        if (!Double.isFinite(maximum.bound())) {
            return;
        }
        Polytope polytope = link.polytope;
        Halfspace face = link.direction.at(maximum.bound() + MARGIN * (1 + Math.abs(maximum.bound())));
        if (polytope.support(face, work) - face.limit() > link.precision / SLACK) {
            polytope.add(face);
            survivors.get(polytope).removeIf(each -> face.excess(each.state) > SLACK * each.precision);
            int left = facesToGo.computeIfAbsent(polytope, each -> each.faces().size() + FEW_FACES) - 1;
            facesToGo.put(polytope, left);
            if (left == 0) {
                thin(polytope);
                facesToGo.remove(polytope);
            }
        }
        survivors.put(polytope, new Survivor(maximum.state().toArray(), link.precision));
    }

    /** Drops the faces that others imply, and shelves those that cut off next to nothing, since each slows every bound. */
    void thin(Polytope polytope) {
        for (Halfspace face : polytope.faces()) {
            double depth = depth(polytope, face);
            if (depth > SHALLOW * tolerance) {
                polytope.add(face.at(face.limit()));
            } else if (depth > 0) {
                shelved.put(polytope, face);
            }
        }
    }

    /** Brings back the shelved faces that others don't imply, since bounds may have relied on them. */
    void restore(Polytope polytope) {
        shelved.removeAll(polytope).forEach(face -> polytope.add(face.at(face.limit())));
        for (Halfspace face : polytope.faces()) {
            if (depth(polytope, face) > 0) {
                polytope.add(face.at(face.limit()));
            }
        }
    }

    /** Removes a face, and tells how far the polytope then reaches past it. */
    private double depth(Polytope polytope, Halfspace face) {
        polytope.remove(face);
        return polytope.support(face, work) - face.limit();
    }
}
