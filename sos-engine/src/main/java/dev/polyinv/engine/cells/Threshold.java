package dev.polyinv.engine.cells;

import dev.polyinv.check.cells.AffineEvaluator;
import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.cells.Piece;
import dev.polyinv.check.cells.PreparedClause;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A quantity that every piece at a location must keep under a limit, unless a clause excuses the piece. */
final class Threshold {
    enum Kind {
        /** A variable or its negation, which becomes an end of the claimed box. */
        SIDE,
        /** A piece of the objective or of a template, which becomes a clause. */
        VALUE,
        /** The least excess in a clause of the property, which only the clause itself excuses. */
        CLAUSE
    }

    /** Lets the checker, which evaluates the value and its limit as one polynomial, round in another order. */
    private static final double PADDING = 1e-11;

    final Kind kind;
    final int location;

    /** Half of the quantity's range, roughly. */
    final double unit;

    private final List<Polynomial> values;
    private final List<AffineEvaluator> formulas;
    private final Clause excuse;
    private final PreparedClause excused;
    private final double ceiling;
    private double limit;

    /** The greatest value that runs are believed to reach, and the length that a gap is a share of. */
    private double reached = Double.NEGATIVE_INFINITY;

    private double yardstick = Double.POSITIVE_INFINITY;

    /** The limit starts at the ceiling, and never passes it. */
    Threshold(Kind kind, int location, List<Polynomial> values, Clause excuse, double ceiling, SearchScale frame) {
        this.kind = kind;
        this.location = location;
        this.values = values;
        this.formulas = values.stream()
                .map(value -> new AffineEvaluator(value, frame.variables()::indexOf))
                .toList();
        this.excuse = excuse;
        this.excused = new PreparedClause(excuse, frame.variables());
        this.ceiling = ceiling;
        this.limit = ceiling;
        this.unit = values.stream().mapToDouble(frame::unit).max().orElse(1);
    }

    /** Makes this a quantity whose limit is to come close to what runs reach. */
    Threshold aimedAt(double value, double length) {
        reached = value;
        yardstick = length;
        return this;
    }

    boolean isAimed() {
        return Double.isFinite(yardstick);
    }

    double limit() {
        return limit;
    }

    double gap(double reading) {
        return isAimed() ? (reading - reached) / yardstick : 0;
    }

    void allow(double gap) {
        limit = isAimed() ? Math.min(ceiling, reached + gap * yardstick) : ceiling;
    }

    /** Takes note that some run reaches this value, and tells whether the limit could make room for it. */
    boolean concede(double value) {
        if (!isAimed() || value >= ceiling) {
            return false;
        }
        if (value > reached) {
            limit = Math.min(ceiling, limit + (value - reached));
            reached = value;
        }
        return true;
    }

    /** At least the quantity on the piece. It takes no trouble to get below {@code enough}. */
    double read(Piece piece, double enough) {
        if (excused.holdsOn(piece)) {
            return Double.NEGATIVE_INFINITY;
        }
        if (kind == Kind.CLAUSE) {
            return formulas.isEmpty()
                    ? Double.MAX_VALUE
                    : Math.max(0, form(piece).range().hi());
        }
        double quick = formulas.get(0).range(piece::row).hi();
        return kind == Kind.SIDE || quick <= Math.max(enough, reached)
                ? quick
                : form(piece).rangeGiven(piece.constraints()).hi();
    }

    /** The value that is nearest to keeping the limit. */
    AffineForm form(Piece piece) {
        return formulas.stream()
                .map(formula -> formula.on(piece::row))
                .min(Comparator.comparingDouble(form -> form.range().hi()))
                .orElse(piece.row(0));
    }

    /** What holds if no reading passed this one. */
    Clause claim(double highest) {
        List<Inequality> alternatives = new ArrayList<>(excuse.alternatives());
        if (kind == Kind.VALUE && highest > Double.NEGATIVE_INFINITY) {
            alternatives.add(0, Inequality.atMost(values.get(0), highest + PADDING * (unit + Math.abs(highest))));
        }
        return new Clause(alternatives);
    }
}
