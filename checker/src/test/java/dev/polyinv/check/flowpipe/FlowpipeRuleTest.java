package dev.polyinv.check.flowpipe;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.FlowpipeFact;
import dev.polyinv.certificate.FlowpipeFact.Cell;
import dev.polyinv.certificate.FlowpipeFact.Cut;
import dev.polyinv.certificate.FlowpipeFact.Goal;
import dev.polyinv.certificate.FlowpipeFact.Leaf;
import dev.polyinv.certificate.StepwiseFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.model.Stepper;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Timing;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FlowpipeRuleTest {
    private static final int SYSTEMS = Integer.getInteger("flowpipes", 150);
    private static final int STEPS = 40;
    private static final Leaf WHOLE = new Leaf(3, 1, 100, 0);
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);

    /** x starts in [0.2, 0.3], takes ten steps of the logistic map at location 0, and goes to location 1. */
    private static Pps logistic() {
        return new PpsBuilder(NumberType.DOUBLE, "x", "turn")
                .start(b -> b.set("x", b.input("start", 0.2, 0.3)))
                .loop(b -> {
                    b.guard(b.get("turn"), Comparison.LESS, b.constant(10), true);
                    b.set("x", b.get("x").times(2).times(b.constant(1).minus(b.get("x"))));
                    b.set("turn", b.get("turn").plus(1));
                })
                .branch(0, 1, b -> b.guard(b.get("turn"), Comparison.LESS, b.constant(10), false))
                .build();
    }

    private static Pps scaling(double factor) {
        return new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.input("start", 1, 2)))
                .loop(b -> b.set("x", b.get("x").times(factor)))
                .build();
    }

    private static Knowledge check(Pps system, List<Cell> starts, Goal... goals) throws UnmetObligation {
        return Knowledge.none(system, Arithmetic.JVM, Work.unlimited())
                .with(new FlowpipeFact(List.of(), starts, List.of(goals)));
    }

    private static Knowledge stepwise(Pps system, Cell cell, long last, Goal... goals) throws UnmetObligation {
        return Knowledge.none(
                        system, new Timing(Horizon.FOREVER, ImmutableSortedSet.of(0)), Arithmetic.JVM, Work.unlimited())
                .with(new StepwiseFact(new FlowpipeFact(List.of(), List.of(cell), List.of(goals)), last));
    }

    private static Region at(Knowledge known, long step) {
        return known.during(0, new Horizon(step, step)).get(0);
    }

    private static int start(Pps system) {
        return StartCell.all(Knowledge.none(system, Arithmetic.JVM, Work.unlimited()), List.of())
                .get(0)
                .symbols()
                .get(0);
    }

    @Test
    void theExitHasOnlyTheLastTurn() throws UnmetObligation {
        Interval x = check(logistic(), List.of(WHOLE)).at(1).box().side(0);
        assertTrue(x.contains(0.5) && x.width() < 1e-9, x::toString);
    }

    @Test
    void statesAClauseOnlyIfItHolds() throws UnmetObligation {
        Clause holds = Clause.of(Inequality.atLeast(X, 0.2));
        Clause fails = Clause.of(Inequality.atLeast(X, 0.2001));
        List<Clause> stated = check(logistic(), List.of(WHOLE), new Goal(0, List.of(), List.of(holds, fails)))
                .at(0)
                .clauses();
        assertTrue(stated.contains(holds));
        assertFalse(stated.contains(fails));
    }

    @Test
    void rejectsTooFewRoundsAMissingStartAndAGoalOnNoVariable() {
        assertThrows(UnmetObligation.class, () -> check(logistic(), List.of(new Leaf(3, 1, 10, 0))));
        assertThrows(UnmetObligation.class, () -> check(logistic(), List.of()));
        assertThrows(
                UnmetObligation.class,
                () -> check(logistic(), List.of(WHOLE), new Goal(0, List.of(Polynomial.variable(2)), List.of())));
    }

    @Test
    void rejectsACutOutsideTheStart() {
        Pps system = logistic();
        for (Cut cut : List.of(
                new Cut(start(system), 0.4, WHOLE, WHOLE),
                new Cut(start(system), Double.NaN, WHOLE, WHOLE),
                new Cut(1000, 0.25, WHOLE, WHOLE))) {
            assertThrows(UnmetObligation.class, () -> check(system, List.of(cut)));
        }
    }

    @Test
    void aTrapHoldsALoopThatContractsAndNoneThatBarelyGrows() throws UnmetObligation {
        Leaf trapped = new Leaf(1, 1, 200, 40);
        assertTrue(at(stepwise(scaling(0.5), trapped, Long.MAX_VALUE), 1_000_000)
                        .box()
                        .side(0)
                        .magnitude()
                < 1e-9);
        assertThrows(UnmetObligation.class, () -> stepwise(scaling(1 + 1e-12), trapped, Long.MAX_VALUE));
    }

    @Test
    void saysNothingPastTheLastStep() throws UnmetObligation {
        Knowledge known = stepwise(scaling(2), WHOLE, 5);
        assertTrue(new Interval(32, 64).contains(at(known, 5).box().side(0)));
        assertFalse(at(known, 6).isEmpty() || at(known, 6).box().side(0).isBounded());
    }

    @Test
    void eachStateOfARealRunIsInTheRegionOfItsStep() {
        int accepted = 0;
        for (int seed = 0; seed < SYSTEMS; seed++) {
            SplittableRandom dice = new SplittableRandom(seed);
            NumberType type = dice.nextBoolean() ? NumberType.DOUBLE : NumberType.FLOAT;
            double width = Math.scalb(1.0, -3 * dice.nextInt(8));
            Pps system = random(dice, type, width);
            int trapAfter = dice.nextBoolean() ? 0 : 8;
            Leaf leaf = new Leaf(dice.nextInt(1, 6), dice.nextInt(1, 5), STEPS + 1, trapAfter);
            try {
                Knowledge known = stepwise(
                        system,
                        new Cut(start(system), 0.5 + width / 2, leaf, leaf),
                        STEPS,
                        new Goal(0, List.of(X.minus(Y), X.times(Y)), List.of()));
                for (int run = 0; run < 8; run++) {
                    requireInside(known, dice, width, seed);
                }
                accepted++;
            } catch (UnmetObligation rejection) {
                assertTrue(trapAfter > 0, rejection::getMessage);
            }
        }
        assertTrue(2 * accepted > SYSTEMS);
    }

    private static void requireInside(Knowledge known, SplittableRandom dice, double width, int seed) {
        Pps system = known.system();
        NumberType type = system.variables().get(0).type();
        List<Stepper> steppers = system.branches().stream().map(Stepper::new).toList();
        Optional<ImmutableDoubleArray> state = steppers.get(0)
                .step(
                        ImmutableDoubleArray.of(),
                        Map.of("a", type.cast(0.5 + width * share(dice)), "b", type.cast(1 + width * share(dice))));
        for (int step = 0; step <= STEPS && state.isPresent(); step++) {
            ImmutableDoubleArray now = state.get();
            Region region = at(known, step);
            assertTrue(
                    region.box().contains(now.toArray())
                            && region.clauses().stream().allMatch(clause -> clause.holdsAt(now.toArray())),
                    "seed " + seed + ", step " + step);
            Map<String, Double> noise = Map.of("u", type.cast(width * share(dice)));
            state = steppers.stream()
                    .skip(1)
                    .flatMap(stepper -> stepper.step(now, noise).stream())
                    .findFirst();
        }
    }

    /** Mostly an end of [0, 1]. */
    private static double share(SplittableRandom dice) {
        return Math.max(0, Math.min(1, dice.nextDouble(-1, 2)));
    }

    /** Two ways round a damped loop in x and y with a parameter p, which a test of random terms chooses between. */
    private static Pps random(SplittableRandom dice, NumberType type, double width) {
        PpsBuilder builder = new PpsBuilder(type, "x", "y", "p").start(b -> {
            b.set("x", b.input("a", 0.5, 0.5 + width));
            b.set("p", b.input("b", 1, 1 + width));
        });
        long shared = dice.nextLong();
        for (boolean outcome : List.of(true, false)) {
            builder.loop(b -> {
                SplittableRandom same = new SplittableRandom(shared);
                List<Term> terms = new ArrayList<>(List.of(b.get("x"), b.get("y"), b.get("p"), b.constant(0.75)));
                if (same.nextBoolean()) {
                    terms.add(b.input("u", 0, width));
                }
                for (int i = 0; i < 4; i++) {
                    terms.add(operate(b, same, type, terms));
                }
                Term left = pick(same, terms);
                Term right = pick(same, terms);
                b.guard(left, Comparison.LESS, right, outcome);
                Term x = b.get("x").times(0.5).plus((outcome ? left : right).times(0.25));
                b.set(
                        "y",
                        b.get("y").times(0.5).minus(terms.get(terms.size() - 1).times(0.25)));
                b.set("x", x);
            });
        }
        return builder.build();
    }

    private static Term operate(Path path, SplittableRandom dice, NumberType type, List<Term> terms) {
        Operation operation = pick(
                dice,
                List.of(Operation.values()).stream()
                        .filter(each -> each.existsFor(type) && each.takes(type, type))
                        .toList());
        Term[] operands = new Term[operation.arity()];
        for (int i = 0; i < operands.length; i++) {
            operands[i] = pick(dice, terms);
        }
        return dice.nextInt(3) == 0 ? operands[0].times(pick(dice, terms)) : path.apply(operation, operands);
    }

    private static <T> T pick(SplittableRandom dice, List<T> options) {
        return options.get(dice.nextInt(options.size()));
    }
}
