package dev.polyinv.engine.sos;

import java.util.List;

/** What a sum of squares is multiplied by in an {@link Identity}. */
public sealed interface Multiplier {
    /** The multiplier's value at a point. */
    double valueAt(Identity identity, double[] z);

    /** A space that holds the multiplier. */
    Basis support(Identity identity);

    /** The constant 1. */
    record One() implements Multiplier {
        @Override
        public double valueAt(Identity identity, double[] z) {
            return 1;
        }

        @Override
        public Basis support(Identity identity) {
            return Basis.total(identity.dimension(), 0);
        }
    }

    /** 1 − z², for this variable. */
    record OfBox(int variable) implements Multiplier {
        @Override
        public double valueAt(Identity identity, double[] z) {
            return 1 - z[variable] * z[variable];
        }

        @Override
        public Basis support(Identity identity) {
            int[] square = new int[identity.dimension()];
            square[variable] = 2;
            return Basis.spanning(square.length, List.of(square));
        }
    }

    /** The identity's guard at this position. */
    record OfGuard(int position) implements Multiplier {
        @Override
        public double valueAt(Identity identity, double[] z) {
            return identity.guards().get(position).value().applyAsDouble(z);
        }

        @Override
        public Basis support(Identity identity) {
            return identity.guards().get(position).support();
        }
    }
}
