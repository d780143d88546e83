package dev.polyinv.check.polytope;

import com.google.common.primitives.Doubles;
import dev.polyinv.certificate.PolytopeFact.Stage;
import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.polynomial.Box;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One stage of a location: the states of a domain that are behind some faces. The search goes on cutting it. */
public final class Polytope {
    private final int location;
    private final int stage;
    private final Box domain;

    /** All that were ever added, so that a section can catch up. */
    private final List<Halfspace> history = new ArrayList<>();

    private final Section whole;

    Polytope(int location, int stage, Stage shape) {
        this.location = location;
        this.stage = stage;
        this.domain = shape.domain();
        this.whole = new Section(domain, List.of(), 0);
        shape.faces().forEach(face -> add(new Halfspace(Doubles.toArray(face.normal()), face.limit())));
    }

    public int location() {
        return location;
    }

    public int stage() {
        return stage;
    }

    public Box domain() {
        return domain;
    }

    public List<Halfspace> faces() {
        return history.stream().filter(face -> !face.removed).toList();
    }

    public void add(Halfspace face) {
        history.add(face);
    }

    /** The face must be implied by the others, or what was found to lie outside the polytope is no longer so. */
    public void remove(Halfspace face) {
        face.removed = true;
    }

    /** About the greatest value of the halfspace's left side. */
    public double support(Halfspace direction, Work work) {
        return whole.maximum(direction.on(whole.state), List.of(), work).bound();
    }

    Section whole() {
        return whole;
    }

    /** The part of the polytope in a box. Leaving out a face only makes it larger, so any choice of them is sound. */
    final class Section {
        /** Variable k as symbol k. */
        private final List<AffineForm> state = new ArrayList<>();

        private final List<Halfspace> crossing = new ArrayList<>();
        private int seen;

        private Section(Box box, List<Halfspace> candidates, int seen) {
            for (int k = 0; k < domain.dimension(); k++) {
                state.add(AffineForm.symbol(k, box.side(k)));
            }
            candidates.forEach(this::consider);
            this.seen = seen;
        }

        /** The first sides of the box must be within this section's. */
        Section within(Box box) {
            return new Section(box, crossing, seen);
        }

        private void consider(Halfspace face) {
            double highest = 0;
            for (int k = 0; k < state.size(); k++) {
                highest += face.normal[k] * state.get(k).centre()
                        + Math.abs(face.normal[k]) * state.get(k).term(k);
            }
            if (highest > face.limit()) {
                crossing.add(face);
            }
        }

        /** Bounds a form, whose first symbols are the variables, where each constraint is in its range. */
        DualBound maximum(AffineForm objective, List<AffineForm> constraints, Work work) {
            while (seen < history.size()) {
                consider(history.get(seen++));
            }
            crossing.removeIf(face -> face.removed);
            DualSimplex guess = new DualSimplex(objective, state, crossing, constraints);
            work.spend(guess.work());
            // The next direction is much like this one, so its faces are tried first. Rounding may list one twice.
            List<DualSimplex.Multiplier> tight = guess.faceMultipliers();
            DualBound bound = DualBound.of(objective, state, crossing, constraints, guess);
            for (int i = 0; i < Math.min(tight.size(), crossing.size()); i++) {
                Collections.swap(crossing, i, tight.get(i).row());
            }
            return bound;
        }
    }
}
