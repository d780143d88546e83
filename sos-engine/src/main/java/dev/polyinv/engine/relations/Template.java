package dev.polyinv.engine.relations;

import dev.polyinv.check.relations.Ceiling;
import dev.polyinv.check.relations.SymbolicStep;
import dev.polyinv.polynomial.Polynomial;

/** A function of the state whose upper bound is sought. */
sealed interface Template {
    /** Its value while nothing has wrapped around. It has no constant term. */
    Polynomial polynomial();

    /** At least its value after the step. The work stops at enough. */
    Ceiling ceilingAfter(SymbolicStep step, Ceiling enough);

    record Plain(Polynomial polynomial) implements Template {
        @Override
        public Ceiling ceilingAfter(SymbolicStep step, Ceiling enough) {
            return step.ceilingAfter(polynomial, enough);
        }
    }

    /** The difference of two counters that wrap around, as Java computes it. */
    record Wrapped(int ahead, int behind) implements Template {
        /** With no more than this, a lead can grow by as much again and not wrap around. */
        static final double LIMIT = 1 << 30;

        Wrapped reversed() {
            return new Wrapped(behind, ahead);
        }

        @Override
        public Polynomial polynomial() {
            return Polynomial.variable(ahead).minus(Polynomial.variable(behind));
        }

        @Override
        public Ceiling ceilingAfter(SymbolicStep step, Ceiling enough) {
            return step.known().ceiling(step.leadAfter(ahead, behind), enough);
        }
    }
}
