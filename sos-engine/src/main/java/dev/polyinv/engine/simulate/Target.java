package dev.polyinv.engine.simulate;

import java.util.List;

/** A function of the state at one location, which the search tries to make large. */
sealed interface Target {
    int location();

    double valueAt(double[] state);

    double[] gradientAt(double[] state);

    /** Whether the gradient is the same everywhere. */
    boolean isLinear();

    /** A variable, or with sign -1 its negative. */
    record Side(int location, int variable, int sign) implements Target {
        @Override
        public boolean isLinear() {
            return true;
        }

        @Override
        public double valueAt(double[] state) {
            return sign * state[variable];
        }

        @Override
        public double[] gradientAt(double[] state) {
            double[] gradient = new double[state.length];
            gradient[variable] = sign;
            return gradient;
        }
    }

    /** A piece of the objective, where its guards hold. */
    record Piece(int location, List<Excess> guards, Excess value) implements Target {
        @Override
        public boolean isLinear() {
            return value.isLinear();
        }

        @Override
        public double valueAt(double[] state) {
            for (int i = 0; i < guards.size(); i++) {
                if (!guards.get(i).holdsAt(state)) {
                    return Double.NEGATIVE_INFINITY;
                }
            }
            return value.valueAt(state);
        }

        @Override
        public double[] gradientAt(double[] state) {
            double[] gradient = new double[state.length];
            value.addGradient(state, gradient);
            return gradient;
        }
    }

    /** How near a clause of the property is to failing, which it does above zero. */
    record Breach(int location, Alternatives clause) implements Target {
        @Override
        public boolean isLinear() {
            return clause.isLinear();
        }

        @Override
        public double valueAt(double[] state) {
            return clause.isEmpty() ? 1 : clause.nearest(state).valueAt(state);
        }

        @Override
        public double[] gradientAt(double[] state) {
            double[] gradient = new double[state.length];
            if (!clause.isEmpty()) {
                clause.nearest(state).addGradient(state, gradient);
            }
            return gradient;
        }
    }
}
