package dev.polyinv.engine.simulate;

import dev.polyinv.property.Clause;
import dev.polyinv.work.Work;

/** A clause, compiled. */
final class Alternatives {
    private final Excess[] alternatives;

    Alternatives(Clause clause, Work work) {
        alternatives = new Excess[clause.alternatives().size()];
        for (int i = 0; i < alternatives.length; i++) {
            alternatives[i] = new Excess(clause.alternatives().get(i), work);
        }
    }

    boolean isEmpty() {
        return alternatives.length == 0;
    }

    boolean isLimit() {
        return alternatives.length == 1 && alternatives[0].isLimit();
    }

    boolean isLinear() {
        return alternatives.length == 1 && alternatives[0].isLinear();
    }

    /** Exact. */
    boolean holdsAt(double[] point) {
        for (Excess alternative : alternatives) {
            if (alternative.holdsAt(point)) {
                return true;
            }
        }
        return false;
    }

    /** The alternative with the least excess. There must be one. */
    Excess nearest(double[] point) {
        Excess nearest = alternatives[0];
        for (int i = 1; i < alternatives.length; i++) {
            if (alternatives[i].valueAt(point) < nearest.valueAt(point)) {
                nearest = alternatives[i];
            }
        }
        return nearest;
    }
}
