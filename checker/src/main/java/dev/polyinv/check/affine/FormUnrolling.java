package dev.polyinv.check.affine;

import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Carries a linear form backwards along every run. A <em>term</em> says that the form's value is in v · x + s, where x is
 * an earlier state of the run. It is either closed, by the box that holds x, or replaced by one term for each edge that
 * may lead to x. A run is finite, so going back along it ends in a closed term or at a start.
 */
public final class FormUnrolling {
    /** With several linear parts the terms multiply at each step. This many fit in a small heap. */
    public static final int MAX_WIDTH = 1 << 15;

    private static final int TERMS_BETWEEN_CLOCK_READINGS = 1024;

    /** The work of following one transition, besides its matrix. */
    private static final int EDGE_WORK = 100;

    /** The form's value lies in the range of some closed term, or of some start. */
    public interface Judge {
        /** Whether to close a term with this range, {@code steps} steps back, where {@code width} terms are open. */
        boolean closes(Term term, Interval range, int steps, int width) throws UnmetObligation;

        void meets(InitialValue start) throws UnmetObligation;
    }

    /** Terms with one location and one direction are equal, and merge into one that has the hull of their sums. */
    public static final class Term {
        private final int location;
        private final double[] direction;
        private Interval sum;

        /** Whether it has been closed or followed with its present sum. */
        private boolean visited;

        Term(int location, double[] direction, Interval sum) {
            this.location = location;
            this.direction = direction;
            this.sum = sum;
        }

        public int location() {
            return location;
        }

        public double weight(int coordinate) {
            return direction[coordinate];
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Term term && location == term.location && Arrays.equals(direction, term.direction);
        }

        @Override
        public int hashCode() {
            return 31 * location + Arrays.hashCode(direction);
        }
    }

    /** The terms that are the same number of steps back, not counting steps that only copy. */
    private static final class Level {
        private final List<Term> open = new ArrayList<>(2);
        private final Map<Term, Term> all = new HashMap<>(2);

        void add(Term term) {
            Term twin = all.putIfAbsent(term, term);
            if (twin == null) {
                open.add(term);
            } else if (!twin.sum.contains(term.sum)) {
                twin.sum = twin.sum.hull(term.sum);
                if (twin.visited) {
                    twin.visited = false;
                    open.add(twin);
                }
            }
        }
    }

    private final AffineRecurrence recurrence;
    private final Judge judge;
    private Level current = new Level();
    private Level next = new Level();
    private long terms;

    private FormUnrolling(AffineRecurrence recurrence, Judge judge) {
        this.recurrence = recurrence;
        this.judge = judge;
    }

    /**
     * Covers the runs whose last step is along this edge into this location, and whose earlier states satisfy the claims.
     * Where the form has a coefficient that is no double, the last state must be in the claimed box too.
     */
    public static void run(AffineRecurrence recurrence, int location, AffineEdge last, Polynomial form, Judge judge)
            throws UnmetObligation {
        Coordinates coordinates = recurrence.coordinates();
        double[] direction = new double[coordinates.size()];
        Polynomial rest = form;
        for (int variable : form.variables()) {
            double weight = form.linearCoefficient(variable).approximate();
            UnmetObligation.unless(Double.isFinite(weight), "a form has a coefficient that is too large");
            direction[coordinates.find(location, variable)] = weight;
            rest = rest.minus(Polynomial.variable(variable).times(weight));
        }
        FormUnrolling unrolling = new FormUnrolling(recurrence, judge);
        unrolling.follow(
                last,
                new Term(
                        location,
                        direction,
                        rest.range(recurrence.claimed(location).box())));
        unrolling.finish();
    }

    private void finish() throws UnmetObligation {
        for (int steps = 0; !current.open.isEmpty() || !next.open.isEmpty(); steps++) {
            while (!current.open.isEmpty()) {
                visit(current.open.remove(current.open.size() - 1), steps);
            }
            current = next;
            next = new Level();
        }
    }

    private void visit(Term term, int steps) throws UnmetObligation {
        term.visited = true;
        if (++terms % TERMS_BETWEEN_CLOCK_READINGS == 0) {
            recurrence.known().requireTime();
        }
        int width = Math.max(current.all.size(), next.all.size());
        UnmetObligation.unless(width <= MAX_WIDTH, "the steps can follow each other in too many orders");
        Interval range = term.sum.plus(recurrence.box(term.location).along(term.direction));
        if (!judge.closes(term, range, steps, width)) {
            for (AffineEdge edge : recurrence.into(term.location)) {
                follow(edge, term);
            }
        }
    }

    private void follow(AffineEdge edge, Term term) throws UnmetObligation {
        int order = term.direction.length;
        recurrence
                .known()
                .work()
                .spend((EDGE_WORK + 2.0 * order) * edge.parts().size() + (edge.isStart() ? 0 : order * order / 3.0));
        if (edge.isStart()) {
            for (AffineEdge.Part part : edge.parts()) {
                judge.meets(new InitialValue(
                        part,
                        recurrence.coordinates(),
                        term.direction,
                        term.sum,
                        recurrence.known().work()));
            }
            return;
        }
        Optional<double[]> copied = edge.copy(term.direction);
        if (copied.isPresent()) {
            current.add(new Term(edge.from(), copied.get(), term.sum));
        } else {
            next.add(new Term(edge.from(), edge.pull(term.direction), term.sum.plus(edge.drive(term.direction))));
        }
    }
}
