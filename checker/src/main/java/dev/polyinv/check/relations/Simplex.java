package dev.polyinv.check.relations;

import static java.util.Objects.requireNonNull;

import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The dual simplex method, in fractions, with each monomial as an unknown of its own. It only proposes multipliers:
 * {@link Relaxation} adds up the combination itself.
 */
final class Simplex {
    /** Each basis gives a true bound, so stopping early only loses precision. */
    private static final int PIVOTS_PER_UNKNOWN = 8;

    /** A sum in doubles that is no more than this share of its terms may have the wrong sign. */
    private static final double DOUBT = 1e-12;

    /** {@code own * objective + Σ multiplier * constraint} should be constant. With {@code own} false it is negative. */
    record Combination(boolean own, Map<Polynomial, Rational> multipliers) {}

    private static final class Constraint {
        final Polynomial polynomial;
        final int[] unknowns;
        final Rational[] slopes;
        final double[] rough;
        final double norm;

        Constraint(Polynomial polynomial, Map<Monomial, Integer> numbers) {
            Map<Monomial, Rational> terms = polynomial.terms().tailMap(Monomial.ONE, false);
            this.polynomial = polynomial;
            unknowns = terms.keySet().stream()
                    .mapToInt(each -> requireNonNull(numbers.get(each)))
                    .toArray();
            slopes = terms.values().toArray(Rational[]::new);
            rough = Arrays.stream(slopes).mapToDouble(Simplex::roughly).toArray();
            norm = Arrays.stream(rough).map(Math::abs).sum() + Double.MIN_NORMAL;
        }
    }

    private final Map<Monomial, Integer> unknowns = new HashMap<>();
    private final List<Polynomial> floors = new ArrayList<>();
    private final List<Polynomial> ceilings = new ArrayList<>();
    private final List<Constraint> constraints = new ArrayList<>();

    boolean has(Monomial monomial) {
        return monomial.degree() == 0 || unknowns.containsKey(monomial);
    }

    void addUnknown(Monomial monomial, Rational lo, Rational hi) {
        Polynomial unknown = Polynomial.of(Map.of(monomial, Rational.ONE));
        unknowns.put(monomial, floors.size());
        floors.add(unknown.minus(Polynomial.constant(lo)));
        ceilings.add(Polynomial.constant(hi).minus(unknown));
        require(floors.get(floors.size() - 1));
        require(ceilings.get(floors.size() - 1));
    }

    /** A polynomial in the unknowns is at least zero. */
    void require(Polynomial nonNegative) {
        constraints.add(new Constraint(nonNegative, unknowns));
    }

    /** Lowers a bound on the objective until it is least, or is enough. */
    Combination maximise(Polynomial objective, Predicate<Rational> enough) {
        // With n basic constraints s, unknown i is rows[i][n] + Σ rows[i][k] s[k], and row n is the objective.
        int n = floors.size();
        Polynomial[] basis = new Polynomial[n];
        Rational[][] rows = new Rational[n + 1][n + 1];
        unknowns.forEach((monomial, i) -> {
            int sign = objective.coefficient(monomial).signum();
            boolean high = sign > 0
                    || (sign == 0
                            && ceilings.get(i)
                                            .constantTerm()
                                            .abs()
                                            .compareTo(
                                                    floors.get(i).constantTerm().abs())
                                    < 0);
            basis[i] = (high ? ceilings : floors).get(i);
            Arrays.fill(rows[i], Rational.ZERO);
            rows[i][i] = high ? Rational.ONE.negate() : Rational.ONE;
            rows[i][n] =
                    high ? basis[i].constantTerm() : basis[i].constantTerm().negate();
        });
        rows[n] = inBasis(new Constraint(objective, unknowns), rows);
        for (int pivots = 0; pivots < PIVOTS_PER_UNKNOWN * (n + 1) && !enough.test(rows[n][n]); pivots++) {
            int broken = mostBroken(rows);
            if (broken < 0) {
                break;
            }
            Constraint entering = constraints.get(broken);
            Rational[] row = inBasis(entering, rows);
            int leaving = ratioTest(rows[n], row);
            if (leaving < 0) {
                Map<Polynomial, Rational> multipliers = multipliers(basis, row);
                multipliers.merge(entering.polynomial, Rational.ONE, Rational::plus);
                return new Combination(false, multipliers);
            }
            pivot(rows, row, leaving);
            basis[leaving] = entering.polynomial;
        }
        return new Combination(true, multipliers(basis, rows[n]));
    }

    private static Rational[] inBasis(Constraint constraint, Rational[][] rows) {
        Rational[] row = new Rational[rows.length];
        Arrays.fill(row, Rational.ZERO);
        row[row.length - 1] = constraint.polynomial.constantTerm();
        for (int t = 0; t < constraint.unknowns.length; t++) {
            addMultiple(row, constraint.slopes[t], rows[constraint.unknowns[t]]);
        }
        return row;
    }

    /** Doubles choose among the constraints, and fractions decide where doubles can't tell. */
    private int mostBroken(Rational[][] rows) {
        int n = rows.length - 1;
        double[] point = new double[n];
        Arrays.setAll(point, i -> roughly(rows[i][n]));
        int worst = -1;
        double depth = 0;
        List<Integer> close = new ArrayList<>();
        for (int j = 0; j < constraints.size(); j++) {
            Constraint constraint = constraints.get(j);
            double value = roughly(constraint.polynomial.constantTerm());
            double size = Math.abs(value);
            for (int t = 0; t < constraint.rough.length; t++) {
                value += constraint.rough[t] * point[constraint.unknowns[t]];
                size += Math.abs(constraint.rough[t] * point[constraint.unknowns[t]]);
            }
            if (!(Math.abs(value) > DOUBT * size)) {
                close.add(j);
            } else if (value / constraint.norm < depth) {
                depth = value / constraint.norm;
                worst = j;
            }
        }
        for (int k = 0; worst < 0 && k < close.size(); k++) {
            Constraint constraint = constraints.get(close.get(k));
            Rational value = constraint.polynomial.constantTerm();
            for (int t = 0; t < constraint.slopes.length; t++) {
                value = value.plus(constraint.slopes[t].times(rows[constraint.unknowns[t]][n]));
            }
            worst = value.signum() < 0 ? close.get(k) : -1;
        }
        return worst;
    }

    /** The basic constraint that costs the objective least for raising the row, or -1 if none raises it. */
    private static int ratioTest(Rational[] objective, Rational[] row) {
        int best = -1;
        for (int k = 0; k < row.length - 1; k++) {
            if (row[k].signum() > 0) {
                int order = best < 0 ? 1 : objective[k].times(row[best]).compareTo(objective[best].times(row[k]));
                best = order > 0 || (order == 0 && row[k].compareTo(row[best]) > 0) ? k : best;
            }
        }
        return best;
    }

    private static void pivot(Rational[][] rows, Rational[] entering, int leaving) {
        for (Rational[] row : rows) {
            if (row[leaving].signum() != 0) {
                Rational share = row[leaving].dividedBy(entering[leaving]);
                addMultiple(row, share.negate(), entering);
                row[leaving] = share;
            }
        }
    }

    private static void addMultiple(Rational[] row, Rational factor, Rational[] other) {
        for (int k = 0; k < row.length; k++) {
            if (other[k].signum() != 0) {
                row[k] = row[k].plus(factor.times(other[k]));
            }
        }
    }

    private static Map<Polynomial, Rational> multipliers(Polynomial[] basis, Rational[] row) {
        Map<Polynomial, Rational> multipliers = new HashMap<>();
        for (int k = 0; k < basis.length; k++) {
            if (row[k].signum() != 0) {
                multipliers.merge(basis[k], row[k].negate(), Rational::plus);
            }
        }
        return multipliers;
    }

    private static double roughly(Rational value) {
        return value.numerator().doubleValue() / value.denominator().doubleValue();
    }
}
