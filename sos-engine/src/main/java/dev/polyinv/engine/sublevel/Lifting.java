package dev.polyinv.engine.sublevel;

import dev.polyinv.check.sublevel.CommonDenominator;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.check.sublevel.Obligations;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Chooses how library functions, clamps and quotients enter a program. */
final class Lifting {
    /** Each library function is a line in a sector, and each clamp but the first is a variable: one small identity. */
    private static final Detail SECTORS = new Detail(1, 4, false, true);

    /** With more calls in a branch, the fits are composed or multiplied to a degree that no solver reaches. */
    private static final int FEW_CALLS = 2;

    /** The extremes of three clamps, which have as many cases as a branch may. */
    private static final int FEW_EXTREMES = 6;

    /** Past this degree, fractions make a larger identity than variables for their reciprocals do. */
    private static final int MAX_CLEARED_DEGREE = 5;

    private Lifting() {}

    /** The detail with the smallest programs. */
    static Detail coarsest(Pps system) {
        return calls(system) > 0 || extremes(system) > FEW_EXTREMES ? SECTORS : finest(system);
    }

    /** The most faithful detail whose programs can be solved. */
    static Detail finest(Pps system) {
        return calls(system) > FEW_CALLS
                ? SECTORS
                : new Detail(Detail.STANDARD.order(), Detail.STANDARD.cases(), false, true);
    }

    private static long calls(Pps system) {
        return mostInABranch(system, operation -> operation.elementary().isPresent());
    }

    private static long extremes(Pps system) {
        return mostInABranch(system, operation -> operation == Operation.MIN || operation == Operation.MAX);
    }

    private static long mostInABranch(Pps system, Predicate<Operation> counts) {
        return system.branches().stream()
                .filter(branch -> !branch.isEntry())
                .mapToLong(branch -> branch.body().stream()
                        .filter(each -> each instanceof Compute compute && counts.test(compute.operation()))
                        .count())
                .max()
                .orElse(0);
    }

    /** The new values of the variables, over a common denominator if that is worthwhile. */
    static CommonDenominator fractions(NoisyTransition step, Collection<Integer> variables) {
        CommonDenominator cleared = CommonDenominator.of(step, variables);
        return !cleared.denominator().isConstant() && parts(cleared).allMatch(p -> p.degree() <= MAX_CLEARED_DEGREE)
                ? cleared
                : CommonDenominator.one(step, variables);
    }

    /** Whether the new values have a common denominator that reads a state variable which the step changes. */
    static boolean dividesByState(NoisyTransition step, Collection<Integer> variables) {
        return fractions(step, variables).denominator().variables().stream()
                .anyMatch(k ->
                        variables.contains(k) && !step.transition().branch().keeps(k));
    }

    private static Stream<Polynomial> parts(CommonDenominator fractions) {
        return Stream.concat(Stream.of(fractions.denominator()), fractions.numerators().values().stream());
    }

    /**
     * The step, without the curved hypotheses that define its lifted variables. Bisection never settles these, since
     * they cut every cell, and is far faster without them.
     */
    static Transition outline(NoisyTransition step) {
        Transition whole = step.transition();
        Predicate<Integer> isLifted = k -> k >= whole.dimension()
                && !whole.extras().get(k - whole.dimension()).input();
        List<Polynomial> plain = whole.hypotheses().stream()
                .filter(h -> h.degree() == 1 || h.variables().stream().noneMatch(isLifted))
                .toList();
        return new Transition(whole.branch(), whole.domain(), whole.extras(), plain, whole.updates());
    }

    /** The name of the obligation that the step keeps a polynomial of these fractions. */
    static String keeps(NoisyTransition step, int polynomial, CommonDenominator fractions) {
        return fractions.denominator().isConstant()
                ? Obligations.keeps(step, polynomial)
                : Obligations.keepsCleared(step, polynomial);
    }

    /** The step's hypotheses, with 1 in place of the two that define a reciprocal which nothing else reads. */
    static List<Polynomial> guards(NoisyTransition step, CommonDenominator fractions) {
        List<Polynomial> guards = new ArrayList<>(step.transition().hypotheses());
        for (int k = step.transition().domain().dimension() - 1;
                k >= step.transition().dimension();
                k--) {
            int extra = k;
            Predicate<Polynomial> reads = p -> p.variables().contains(extra);
            if (CommonDenominator.divisor(guards, k).isPresent()
                    && guards.stream().filter(reads).count() == 2
                    && parts(fractions).noneMatch(reads)) {
                guards.replaceAll(guard -> reads.test(guard) ? Polynomial.ONE : guard);
            }
        }
        return guards;
    }
}
