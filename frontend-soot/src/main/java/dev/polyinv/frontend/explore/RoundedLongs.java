package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import java.util.stream.Stream;

/** A system holds a long as the double that it converts to. This says when a condition can't tell the two apart. */
public final class RoundedLongs {
    private RoundedLongs() {}

    /** That a variable is small enough to be exact. */
    public static Condition isExact(int variable) {
        return Condition.between(Scalars.EXACT_LONGS.lo(), Polynomial.variable(variable), Scalars.EXACT_LONGS.hi());
    }

    /**
     * A condition that holds of a long's double wherever this one holds of the long. Rounding keeps order, so a limit
     * need only move out to the next double. Any other inequality is known only of a long that is exact.
     */
    static Condition weaken(Condition condition, int variable) {
        Condition weakened = new Condition(condition.clauses().stream()
                .map(clause -> new Clause(clause.alternatives().stream()
                        .map(each -> each.excess().variables().contains(variable) ? widen(each, variable) : each)
                        .toList()))
                .toList());
        return inequalities(condition, variable).allMatch(RoundedLongs::isLimit)
                ? weakened
                : weakened.or(isExact(variable).negate());
    }

    private static Inequality widen(Inequality inequality, int variable) {
        if (!isLimit(inequality) || isSmall(inequality)) {
            return inequality;
        }
        Rational end = limit(inequality).negate();
        Polynomial value = Polynomial.variable(variable);
        return inequality.excess().linearCoefficient(variable).signum() > 0
                ? Inequality.atMost(value, Math.min(end.ceilingDouble(), Double.MAX_VALUE))
                : Inequality.atLeast(value, Math.max(end.floorDouble(), -Double.MAX_VALUE));
    }

    /** Whether a condition that holds of a long's double also holds of the long. */
    public static boolean carriesBack(Condition condition, int variable) {
        return inequalities(condition, variable).allMatch(each -> isLimit(each) && isSmall(each));
    }

    private static Stream<Inequality> inequalities(Condition condition, int variable) {
        return condition.clauses().stream()
                .flatMap(clause -> clause.alternatives().stream())
                .filter(each -> each.excess().variables().contains(variable));
    }

    private static boolean isLimit(Inequality inequality) {
        return inequality.excess().degree() == 1
                && inequality.excess().variables().size() == 1;
    }

    private static boolean isSmall(Inequality inequality) {
        return Scalars.EXACT_LONGS.contains(limit(inequality).approximate());
    }

    private static Rational limit(Inequality inequality) {
        Polynomial excess = inequality.excess();
        return excess.constantTerm()
                .dividedBy(excess.linearCoefficient(excess.variables().first()));
    }
}
