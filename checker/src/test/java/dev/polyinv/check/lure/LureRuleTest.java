package dev.polyinv.check.lure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.LureFact;
import dev.polyinv.certificate.LureFact.Echo;
import dev.polyinv.certificate.LureFact.Nonlinearity;
import dev.polyinv.certificate.LureFact.Schedule;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * x′ = ¾x + ¼ clamp(2u - 2x), with |u| <= 1 and a limit of 1. With u = 1 the clamp lets go, and x comes as close to 2/3
 * as one likes. The operand less its input is -2x.
 */
class LureRuleTest {
    private static final double TRUTH = 2.0 / 3;
    private static final Polynomial X = Polynomial.variable(0);

    /** A system and a true fact about it, whose parts a test may spoil. */
    private static final class Draft {
        final PpsBuilder system;
        final List<Integer> operand = new ArrayList<>();
        final List<Integer> value = new ArrayList<>();
        List<Integer> base = List.of();
        List<Integer> locations = List.of(0);
        List<Integer> branches = List.of(1);
        Interval side = Interval.symmetric(TRUTH + 1e-3);
        List<Interval> otherSides = List.of();
        Interval range = Interval.symmetric(2 * TRUTH + 1e-3);
        List<Interval> earlierRanges = List.of();
        int pieces = 60;
        List<Echo> echoes = List.of();
        List<Polynomial> forms = List.of();
        Schedule schedule = constantSlope(60, 1);
        int missingSchedules;

        Draft(NumberType type) {
            system = new PpsBuilder(type, "x").start(b -> {});
        }

        /** Adds a branch, in which the function's result takes the clamp's place. */
        Draft step(BiFunction<Path, Term, Term> function) {
            system.loop(b -> {
                Term x = b.get("x");
                Term wanted = b.input("u", -1, 1).minus(x).times(2);
                Term applied = function.apply(b, wanted);
                operand.add(position(wanted));
                value.add(position(applied));
                b.set("x", x.times(0.75).plus(applied.times(0.25)));
            });
            return this;
        }

        Draft with(Consumer<Draft> change) {
            change.accept(this);
            return this;
        }

        Region check() throws UnmetObligation {
            List<Nonlinearity> functions = Stream.concat(earlierRanges.stream(), Stream.of(range))
                    .map(each -> new Nonlinearity(operand, value, base, each))
                    .toList();
            LureFact fact = new LureFact(
                    locations,
                    branches,
                    new Box(Lists.asList(side, otherSides.toArray(Interval[]::new))),
                    pieces,
                    functions,
                    echoes,
                    forms,
                    Collections.nCopies(2 * (1 + forms.size() + functions.size()) - missingSchedules, schedule));
            return none(system.build()).with(fact).at(0);
        }
    }

    private static Knowledge none(Pps system) {
        return Knowledge.none(system, Arithmetic.JVM, Work.unlimited());
    }

    private static int position(Term term) {
        return term.exactly().variables().first();
    }

    private static Schedule constantSlope(int steps, double slope) {
        return new Schedule(steps, 1, ImmutableDoubleArray.of(slope));
    }

    private static Term clamp(Path b, Term wanted) {
        return b.apply(Operation.MAX, b.constant(-1), b.apply(Operation.MIN, b.constant(1), wanted));
    }

    private static Draft servo() {
        return new Draft(NumberType.DOUBLE).step(LureRuleTest::clamp);
    }

    private static void assertRejected(String reason, Draft draft) {
        String message = assertThrows(UnmetObligation.class, draft::check).getMessage();
        assertTrue(message.contains(reason), message);
    }

    private static void assertReaches(double truth, double tolerance, Draft draft) throws UnmetObligation {
        Interval side = draft.check().box().side(0);
        assertTrue(side.contains(Interval.symmetric(truth)), side.toString());
        assertTrue(Interval.symmetric(truth + tolerance).contains(side), side.toString());
    }

    @Test
    void findsTheTrueRangeInsideTheBox() throws UnmetObligation {
        assertReaches(TRUTH, 1e-6, servo());
    }

    @Test
    void rejectsABoxJustUnderTheTruthAtEitherEnd() {
        assertRejected("x stays", servo().with(draft -> draft.side = new Interval(-1, TRUTH - 1e-9)));
        assertRejected("x stays", servo().with(draft -> draft.side = new Interval(1e-9 - TRUTH, 1)));
    }

    @Test
    void rejectsAnOperandRangeJustUnderTheTruthAtEitherEnd() {
        assertRejected("an operand", servo().with(draft -> draft.range = new Interval(-2, 2 * TRUTH - 1e-9)));
        assertRejected("an operand", servo().with(draft -> draft.range = new Interval(1e-9 - 2 * TRUTH, 2)));
    }

    @Test
    void holdsTheTruthWithAnySlopes() throws UnmetObligation {
        Random random = new Random(1);
        for (int i = 0; i < 20; i++) {
            Draft draft = servo();
            draft.side = Interval.symmetric(100);
            draft.range = Interval.symmetric(10);
            draft.schedule = new Schedule(
                    60, 1 + i % 3, ImmutableDoubleArray.copyOf(random.doubles(1 + i, 0, i % 2 == 0 ? 0.2 : 0.5)));
            assertReaches(TRUTH, 4, draft);
        }
    }

    @Test
    void usesEachRowOfSlopesForItsOwnSteps() throws UnmetObligation {
        // With a slope of 0 the clamp counts as 1, so two such steps from 2/3 give 13/16.
        Draft draft = servo();
        draft.side = Interval.symmetric(1);
        draft.range = Interval.ENTIRE;
        draft.schedule = new Schedule(60, 3, ImmutableDoubleArray.of(0, 1));
        assertReaches(13.0 / 16, 1e-6, draft);
    }

    @Test
    void closesByTheBoxAfterTheLastStep() throws UnmetObligation {
        // One step gives x/4 + ½.
        Draft draft = servo();
        draft.side = Interval.symmetric(1);
        draft.range = Interval.ENTIRE;
        draft.schedule = constantSlope(1, 1);
        assertReaches(0.75, 1e-6, draft);
    }

    @Test
    void followsAQuotientWhoseDivisorIsNotZero() throws UnmetObligation {
        assertReaches(
                TRUTH,
                1e-6,
                new Draft(NumberType.DOUBLE)
                        .step((b, wanted) -> clamp(b, wanted.times(3).dividedBy(b.constant(3)))));
    }

    @Test
    void leavesRoomForTheRoundingOfFloats() throws UnmetObligation {
        assertReaches(TRUTH + 3e-8, 1e-5, new Draft(NumberType.FLOAT).step(LureRuleTest::clamp));
    }

    @Test
    void boundsALinearForm() throws UnmetObligation {
        Region region =
                servo().with(draft -> draft.forms = List.of(X.times(-3))).check();
        assertEquals(2, region.clauses().size());
        assertTrue(region.implies(Clause.of(Inequality.atMost(X.times(-3), 2.001))));
        assertTrue(region.hypotheses().stream()
                .allMatch(each -> each.valueAt(new double[] {TRUTH}).signum() > 0
                        && each.valueAt(new double[] {-TRUTH}).signum() > 0));
    }

    @Test
    void holdsEachOperandToItsOwnRangeAfterAForm() throws UnmetObligation {
        Draft draft = servo().with(same -> same.forms = List.of(X.times(0.5)));
        draft.earlierRanges = List.of(draft.range);
        draft.schedule = new Schedule(60, 1, ImmutableDoubleArray.of(1, 1));
        assertReaches(TRUTH, 1e-6, draft);
        assertRejected("an operand", draft.with(same -> same.range = Interval.symmetric(1.3)));
    }

    /** The three cases of the clamp, with this value above the upper limit. */
    private static Draft byGuards(double top) {
        return new Draft(NumberType.DOUBLE)
                .step((b, wanted) -> {
                    b.guard(b.constant(1), Comparison.LESS, wanted, true);
                    return b.constant(top);
                })
                .step((b, wanted) -> {
                    b.guard(b.apply(Operation.NEGATE, wanted), Comparison.LESS_OR_EQUAL, b.constant(1), false);
                    return b.constant(-1);
                })
                .step((b, wanted) -> {
                    b.guard(b.apply(Operation.ABS, wanted), Comparison.LESS_OR_EQUAL, b.constant(1), true);
                    return wanted;
                })
                .with(draft -> draft.branches = List.of(1, 2, 3));
    }

    @Test
    void readsAClampThatIsWrittenWithGuards() throws UnmetObligation {
        assertReaches(TRUTH, 1e-5, byGuards(1));
        // From just under ½ the next x is almost ⅜ + ½.
        assertRejected("x stays", byGuards(2).with(draft -> draft.side = Interval.symmetric(0.87)));
    }

    @Test
    void prunesPiecesByAGuardOnAFunctionOfTheOperand() throws UnmetObligation {
        Draft doubled = new Draft(NumberType.DOUBLE)
                .step((b, wanted) -> {
                    b.guard(wanted.times(wanted), Comparison.LESS, b.constant(1), false);
                    return b.apply(Operation.SIGNUM, wanted);
                })
                .step((b, wanted) -> {
                    b.guard(wanted.times(wanted), Comparison.LESS, b.constant(1), true);
                    return wanted;
                });
        assertReaches(TRUTH, 1e-4, doubled.with(draft -> draft.branches = List.of(1, 2)));
    }

    @Test
    void takesBranchesThatDifferElsewhereForTheirRanges() {
        assertRejected(
                "x stays",
                withSecondBranch((b, applied) -> b.get("x").times(0.75).minus(applied.times(0.25))));
        assertRejected(
                "x stays",
                withSecondBranch((b, applied) -> b.constant(1).times(0.75).plus(applied.times(0.25))));
    }

    /** It has the same clamp, and gives the new x. */
    private static Draft withSecondBranch(BiFunction<Path, Term, Term> next) {
        Draft draft = servo();
        draft.system.loop(b -> {
            Term x = b.get("x");
            b.set("x", next.apply(b, clamp(b, b.input("u", -1, 1).minus(x).times(2))));
        });
        draft.operand.add(draft.operand.get(0));
        draft.value.add(draft.value.get(0));
        return draft.with(same -> same.branches = List.of(1, 2));
    }

    @Test
    void keepsABranchThatIsTakenAtOneOperandOnly() {
        Draft draft = servo().step((b, wanted) -> {
            b.guard(wanted, Comparison.LESS_OR_EQUAL, b.constant(0), true);
            b.guard(b.constant(0), Comparison.LESS_OR_EQUAL, wanted, true);
            return b.constant(4);
        });
        assertRejected("x stays", draft.with(same -> same.branches = List.of(1, 2)));
    }

    @Test
    void takesABranchThatIsLeftOutForAStart() throws UnmetObligation {
        assertRejected("x stays", servo().step((b, wanted) -> b.constant(0.7)).with(draft -> {
            draft.operand.remove(1);
            draft.value.remove(1);
        }));
        assertRejected("x stays", servo().with(draft -> draft.system.loop(b -> b.set("x", b.constant(-0.7)))));
        assertRejected("start finite", servo().with(draft -> draft.system.start(b -> b.set("x", b.input("any")))));
        assertReaches(TRUTH, 1e-6, servo().with(draft -> draft.system.loop(b -> {})));
    }

    @Test
    void takesACopyFromAnotherLocationForAStart() {
        assertRejected(
                "start finite",
                servo().with(draft -> draft.system
                        .branch(0, 1, b -> b.set("x", b.constant(5)))
                        .branch(1, 0, b -> {})));
    }

    @Test
    void rejectsAValueThatMayBeNaN() {
        assertRejected(
                "not be finite",
                new Draft(NumberType.DOUBLE).step((b, wanted) -> clamp(b, b.apply(Operation.SQRT, wanted))));
        assertRejected(
                "not be finite",
                new Draft(NumberType.DOUBLE)
                        .step((b, wanted) -> wanted.plus(b.input("v").times(0))));
        assertRejected("not be finite", withSecondBranch((b, applied) -> b.input("v")));
    }

    @Test
    void enclosesASmoothFunctionWithFewPiecesOrMany() throws UnmetObligation {
        // The fixed point of x = tanh(2 - 2x).
        double truth = 0.629_825;
        UnaryOperator<Draft> loose = draft -> draft.step((b, wanted) -> b.apply(Operation.TANH, wanted))
                .with(same -> same.schedule = constantSlope(60, 0.6))
                .with(same -> same.range = Interval.ENTIRE);
        assertReaches(truth, 1e-3, loose.apply(new Draft(NumberType.DOUBLE)));
        assertReaches(truth, 3, loose.apply(new Draft(NumberType.DOUBLE)).with(draft -> {
            draft.pieces = 8;
            draft.side = Interval.symmetric(2);
        }));
    }

    /** The clamp's limits lie ¼ on either side of a multiple of x, which is the base. */
    private static Draft rateLimited(double pull) {
        int[] base = new int[1];
        Draft draft = new Draft(NumberType.DOUBLE).step((b, wanted) -> {
            Term x = b.get("x");
            base[0] = position(x);
            Term below = b.apply(Operation.MIN, wanted, x.times(pull).plus(0.25));
            return b.apply(Operation.MAX, below, x.times(pull).plus(-0.25));
        });
        draft.base = List.of(base[0]);
        draft.range = Interval.ENTIRE;
        return draft;
    }

    @Test
    void measuresARateLimitFromItsBase() throws UnmetObligation {
        assertReaches(TRUTH, 1e-5, rateLimited(1));
        assertRejected("x stays", rateLimited(1).with(draft -> draft.side = Interval.symmetric(TRUTH - 1e-9)));
    }

    @Test
    void paysForWhatABaseDoesNotCancel() {
        // The lower limit alone takes x from 2/3 to almost ½ + ¼(4/3 - ¼), and on from there.
        assertRejected("x stays", rateLimited(2).with(draft -> draft.side = Interval.symmetric(50)));
    }

    @Test
    void rejectsMalformedFacts() {
        assertRejected("two schedules", servo().with(draft -> draft.missingSchedules = 1));
        assertRejected("no step", servo().with(draft -> draft.schedule = constantSlope(0, 1)));
        assertRejected(
                "no step", servo().with(draft -> draft.schedule = new Schedule(9, 0, ImmutableDoubleArray.of(1))));
        assertRejected(
                "no step", servo().with(draft -> draft.schedule = new Schedule(9, 1, ImmutableDoubleArray.of())));
        assertRejected("no range", servo().with(draft -> draft.schedule = constantSlope(9, Double.NaN)));
        assertRejected("no range", servo().with(draft -> draft.schedule = constantSlope(9, 1e300)));
        assertRejected("doesn't exist", servo().with(draft -> draft.locations = List.of(0, 7)));
        assertRejected("doesn't start", servo().with(draft -> draft.locations = List.of()));
        for (int branch : List.of(-1, 0, 2)) {
            assertRejected("doesn't start", servo().with(draft -> draft.branches = List.of(branch)));
        }
        assertRejected("in each branch", servo().with(draft -> draft.value.add(0)));
        assertRejected("no value", servo().with(draft -> draft.operand.set(0, 999)));
        assertRejected("no value", servo().with(draft -> draft.value.set(0, -1)));
        assertRejected("no value", servo().with(draft -> draft.value.set(0, assumption(draft))));
        assertRejected("no value", servo().with(draft -> draft.base = List.of(999)));
        assertRejected("no value", rateLimited(1).with(draft -> draft.value.set(0, 999)));
        assertRejected(
                "more than 256", servo().with(draft -> draft.echoes = Collections.nCopies(256, new Echo(0, 0, 0))));
        assertRejected("each state variable", servo().with(draft -> draft.otherSides = List.of(Interval.ENTIRE)));
        assertRejected("too many pieces", servo().with(draft -> draft.pieces = 1025));
        assertRejected("a point", servo().with(draft -> draft.side = Interval.ZERO));
        assertRejected("too large", servo().with(draft -> draft.side = new Interval(-1, Double.POSITIVE_INFINITY)));
        assertRejected("times doubles", servo().with(draft -> draft.forms = List.of(X.pow(2))));
        assertRejected("times doubles", servo().with(draft -> draft.forms = List.of(X.times(Rational.of(1, 3)))));
        assertRejected(
                "no double",
                servo().with(draft -> draft.forms = List.of(X.times(1e300).times(1e300))));
        assertRejected("an echo is not", servo().with(draft -> draft.echoes = List.of(new Echo(1, 0, 0))));
        assertRejected("no value", servo().with(draft -> draft.echoes = List.of(new Echo(0, 999, 0))));
        assertRejected("no value", servo().with(draft -> draft.echoes = List.of(new Echo(0, 0, 999))));
    }

    @Test
    void rejectsAWeightThatOverflows() throws UnmetObligation {
        // x stays 0, so y counts the steps. The weight of x is 10³⁰⁹, though that of its symbol is moderate.
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> {})
                .loop(b -> {
                    b.set("y", b.get("y").plus(1).plus(b.get("x").times(1e300).times(1e9)));
                    b.set("x", b.constant(0));
                })
                .build();
        Interval tiny = new Interval(0, 1e-300);
        Knowledge known = none(system)
                .with(new BoxFact(Detail.STANDARD, List.of(new BoxFact.Place(0, Box.of(tiny, Interval.ENTIRE)))));
        Schedule once = constantSlope(1, 0);
        LureFact fact = new LureFact(
                List.of(0),
                List.of(1),
                Box.of(tiny, new Interval(-1, 10)),
                1,
                List.of(),
                List.of(),
                List.of(),
                List.of(once, once, constantSlope(2, 0), once));
        String message =
                assertThrows(UnmetObligation.class, () -> known.with(fact)).getMessage();
        assertTrue(message.contains("no range"), message);
    }

    private static int assumption(Draft draft) {
        List<Instruction> body = draft.system.build().branches().get(1).body();
        return body.indexOf(body.stream()
                .filter(Instruction.Assume.class::isInstance)
                .findFirst()
                .orElseThrow());
    }

    /** x′ = ½x + u and y′ = f(x′) - tanh x. If f is tanh too, y sums to a difference of two values of it. */
    private static Interval summed(double start, UnaryOperator<Term> scaled) throws UnmetObligation {
        int[] positions = new int[3];
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> b.set("x", b.constant(start)))
                .loop(b -> {
                    Term y = b.get("y");
                    Term before = b.apply(Operation.TANH, b.get("x"));
                    Term next = b.get("x").times(0.5).plus(b.input("u", -0.5, 0.5));
                    Term after = scaled.apply(b.apply(Operation.TANH, next));
                    positions[0] = position(before);
                    positions[1] = position(next);
                    positions[2] = position(after);
                    b.set("x", next);
                    b.set("y", y.times(0.875).plus(after.minus(before)));
                })
                .build();
        LureFact fact = new LureFact(
                List.of(0),
                List.of(1),
                Box.of(Interval.symmetric(1.001), Interval.symmetric(20)),
                100,
                List.of(new Nonlinearity(List.of(positions[1]), List.of(positions[2]), List.of(), Interval.ENTIRE)),
                List.of(new Echo(0, positions[0], positions[2])),
                List.of(),
                Collections.nCopies(6, constantSlope(100, 0)));
        return none(system).with(fact).at(0).box().side(1);
    }

    @Test
    void anEchoCancelsAFunctionAcrossSteps() throws UnmetObligation {
        // From x = -1, one step leads to 0 and the next to ½.
        Interval side = summed(0, after -> after);
        assertTrue(side.contains(Interval.symmetric(0.875 * Math.tanh(1) + Math.tanh(0.5))), side.toString());
        assertTrue(side.magnitude() < 2.01 * Math.tanh(1), side.toString());
    }

    @Test
    void anEchoPaysForTheDifferenceBetweenItsTwoFunctions() throws UnmetObligation {
        // At x = 1, y settles at 8 times that difference.
        assertTrue(summed(0, after -> after.plus(1)).contains(8));
        assertTrue(summed(0, after -> after.plus(-1)).contains(-8));
        assertTrue(summed(1, after -> after.times(2)).contains(Interval.symmetric(8 * Math.tanh(1))));
    }
}
