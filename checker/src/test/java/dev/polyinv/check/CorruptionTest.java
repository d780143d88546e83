package dev.polyinv.check;

import static dev.polyinv.model.NumberType.DOUBLE;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.AffineFact.Bound;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.CellFact.Leg;
import dev.polyinv.certificate.CellFact.Node;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.SplitFact;
import dev.polyinv.certificate.SplitFact.Claim;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.Witness;
import dev.polyinv.certificate.Witness.Term;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.transition.Detail;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/**
 * For each rule a certificate that bounds x is accepted, and is then rejected with one part after another damaged. A
 * certificate lists no branches, so one that leaves a branch out is checked against a system that has one more.
 */
class CorruptionTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);
    private static final Property BOUND = Property.bound(0, Quantity.of(X));
    private static final Node GAP = new Node(Node.GAP, 0, List.of());

    /** A system for each gain. The fact is for a gain of 1, and some run exceeds {@code reached}. */
    private record Valid(
            Function<Double, PpsBuilder> system, Arithmetic arithmetic, Fact fact, double bound, double reached) {
        Valid {
            assertDoesNotThrow(() -> check(system.apply(1.0), arithmetic, List.of(fact), bound));
        }

        void rejects(String reason, Fact damaged) {
            assertRejected(reason, system.apply(1.0), List.of(damaged), bound);
        }

        void rejectsWhatAnyCertificateCanSuffer() {
            assertRejected("imply the bound", system.apply(1.0), List.of(fact), reached);
            assertRejected("not shown to be bounded", system.apply(1.0), List.of(), bound);
            assertRejected("", system.apply(1.1), List.of(fact), bound);
            assertRejected("", system.apply(1.0).loop(b -> b.set("x", b.constant(bound + 0.01))), List.of(fact), bound);
            assertRejected(
                    "", system.apply(1.0).start(b -> b.set("x", b.constant(bound + 0.01))), List.of(fact), bound);
            assertRejected("", system.apply(1.0).branch(0, 1, b -> {}), List.of(fact), bound);
            assertRejected(
                    "",
                    new PpsBuilder(DOUBLE, "x", "y", "z").start(b -> b.set("x", b.constant(9))),
                    List.of(fact),
                    bound);
        }

        private void assertRejected(String reason, PpsBuilder other, List<Fact> facts, double limit) {
            String message = assertThrows(UnmetObligation.class, () -> check(other, arithmetic, facts, limit))
                    .getMessage();
            assertTrue(String.valueOf(message).contains(reason), message);
        }

        private static void check(PpsBuilder system, Arithmetic arithmetic, List<Fact> facts, double bound)
                throws UnmetObligation {
            Checker.check(
                    system.build(), BOUND, new Certificate(arithmetic, facts, OptionalDouble.of(bound)), () -> false);
        }
    }

    /** x′ = x/2 + y for a constant y in [-1, 1]. */
    private static PpsBuilder settling(double gain) {
        return new PpsBuilder(DOUBLE, "x", "y")
                .start(b -> b.set("y", b.input("y", -1, 1)))
                .loop(b -> b.set("x", b.get("x").times(0.5 * gain).plus(b.get("y"))));
    }

    @Test
    void boxes() {
        Valid valid = new Valid(CorruptionTest::settling, Arithmetic.JVM, box(-2, 2, -1, 1), 2, 1.999);
        valid.rejectsWhatAnyCertificateCanSuffer();
        valid.rejects("x out of", box(-1.999, 2, -1, 1));
        valid.rejects("x out of", box(-2, 1.999, -1, 1));
        valid.rejects("y out of", box(-2, 2, -0.999, 1));
        valid.rejects("y out of", box(-2, 2, -1, 0.999));
        valid.rejects("x out of", box(-2, 2, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        valid.rejects("x out of", box(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, -1, 1));
        valid.rejects("no box", new BoxFact(Detail.STANDARD, List.of()));
    }

    @Test
    void caseSplits() {
        List<Fact> below = List.of(box(-2, 0, -1, 0));
        List<Fact> above = List.of(box(0, 2, 0, 1));
        Clause sameSign = Clause.of(Inequality.atLeast(X.times(Y), 0));
        List<Claim> claims = List.of(new Claim(0, sameSign));
        Valid valid = new Valid(
                CorruptionTest::settling, Arithmetic.JVM, new SplitFact("y", 0, below, above, claims), 2, 1.999);
        valid.rejectsWhatAnyCertificateCanSuffer();
        valid.rejects("not shown to be bounded", new SplitFact("y", 0, List.of(), above, List.of()));
        valid.rejects("not shown to be bounded", new SplitFact("y", 0, below, List.of(), List.of()));
        valid.rejects("out of", new SplitFact("y", 0, above, below, claims));
        valid.rejects("out of", new SplitFact("x", 0, below, above, claims));
        valid.rejects("out of", new SplitFact("y", Double.MIN_VALUE, below, above, claims));
        valid.rejects("out of", new SplitFact("y", -2 * Double.MIN_VALUE, below, above, claims));
        valid.rejects("out of", new SplitFact("y", 0, below, List.of(box(0, 1.999, 0, 1)), claims));
        valid.rejects("finite number", new SplitFact("y", Double.NaN, below, above, claims));
        valid.rejects("doesn't exist", new SplitFact("y", 0, below, above, List.of(new Claim(1, sameSign))));
        Clause unknown = Clause.of(Inequality.atMost(Polynomial.variable(2), 0));
        valid.rejects("doesn't exist", new SplitFact("y", 0, below, above, List.of(new Claim(0, unknown))));
        for (Clause wrong : List.of(Clause.of(Inequality.atMost(X.times(Y), 0)), Clause.of())) {
            valid.rejects("both cases", new SplitFact("y", 0, below, above, List.of(new Claim(0, wrong))));
        }
    }

    /** From u in [0, 1] and the impulse response 1, 1, ½, 0 times (-¼)ᵏ, x comes close to -2/3 and to 8/3. */
    private static PpsBuilder filter(double gain) {
        return new PpsBuilder(DOUBLE, "x", "y").start(b -> {}).loop(b -> {
            b.set("x", b.get("x").minus(b.get("y").times(0.5 * gain)).plus(b.input("u", 0, 1)));
            b.set("y", b.get("x"));
        });
    }

    @Test
    void affine() {
        Valid valid = new Valid(
                CorruptionTest::filter, Arithmetic.JVM, affine(3, -0.667, 2.667, X.minus(Y), 1.334), 2.667, 2.666);
        valid.rejectsWhatAnyCertificateCanSuffer();
        valid.rejects("2 steps", affine(2, -0.667, 2.667, X.minus(Y), 1.334));
        valid.rejects("0 steps", affine(0, -0.667, 2.667, X.minus(Y), 1.334));
        valid.rejects("number of steps", affine(-1, -0.667, 2.667, X.minus(Y), 1.334));
        valid.rejects("x stays", affine(3, -0.666, 2.667, X.minus(Y), 1.334));
        valid.rejects("x stays", affine(3, -0.667, 2.666, X.minus(Y), 1.334));
        valid.rejects("x - y stays", affine(3, -0.667, 2.667, X.minus(Y), 1.333));
        valid.rejects("x + y stays", affine(3, -0.667, 2.667, X.plus(Y), 1.334));
        valid.rejects("x - y stays", affine(3, -0.667, 2.667, X.minus(Y).plus(0.001), 1.334));
        valid.rejects("too large", affine(3, -0.667, 2.667, X.times(1e300).times(1e300), 1.334));
        valid.rejects("no box", new AffineFact(Detail.STANDARD, false, 50, List.of(), List.of()));
    }

    /** x′ = x² from [0.8, 0.9], which is in [0, 0.25] after four steps. */
    private static PpsBuilder squaring(double gain) {
        return new PpsBuilder(DOUBLE, "x")
                .start(b -> b.set("x", b.input("x", 0.8, 0.9)))
                .loop(b -> b.set("x", b.get("x").times(b.get("x")).times(gain)));
    }

    @Test
    void cells() {
        Node start = cell(List.of(0, 1), 4);
        Node core = cell(List.of(), 0);
        Valid valid =
                new Valid(CorruptionTest::squaring, Arithmetic.JVM, cellFact(start, 0, 0.9, 0.25, core), 0.9, 0.899);
        valid.rejectsWhatAnyCertificateCanSuffer();
        valid.rejects("land outside", cellFact(start, 0, 0.9, 0.25, GAP));
        valid.rejects("leave out", cellFact(GAP, 0, 0.9, 0.25, core));
        valid.rejects("land outside", cellFact(cell(List.of(0, 1), 3), 0, 0.9, 0.25, core));
        valid.rejects("land outside", cellFact(cell(List.of(0, 1), -4), 0, 0.9, 0.25, core));
        valid.rejects("land outside", cellFact(cell(List.of(0), 4), 0, 0.9, 0.25, core));
        valid.rejects("land outside", cellFact(cell(List.of(1), 4), 0, 0.9, 0.25, core));
        valid.rejects("land outside", cellFact(start, 0, 0.9, 0.18, core));
        valid.rejects("leave the box", cellFact(start, 0, 0.9, 1, core));
        valid.rejects("leave the box", cellFact(start, 0, 0.899, 0.25, core));
        valid.rejects("leave the box", cellFact(start, Double.MIN_VALUE, 0.9, 0.25, core));
        valid.rejects("no box", new CellFact(List.of(0), List.of(start), List.of()));
    }

    /** An exact rotation from [-1, 1]². It leaves no room, so only the multiplier 1 shows that it keeps a disc. */
    private static PpsBuilder rotation(double gain) {
        return new PpsBuilder(DOUBLE, "x", "y")
                .start(b -> {
                    b.set("x", b.input("x", -1, 1));
                    b.set("y", b.input("y", -1, 1));
                })
                .loop(b -> {
                    b.set("x", b.get("x").times(3).minus(b.get("y").times(4)).dividedBy(b.constant(5 / gain)));
                    b.set("y", b.get("x").times(4).plus(b.get("y").times(3)).dividedBy(b.constant(5 / gain)));
                });
    }

    @Test
    void sublevel() {
        Polynomial disc = X.pow(2).plus(Y.pow(2)).plus(-2);
        Term once = Term.multiple(0, 1);
        String kept = "branch 1 case 0 polynomial 0";
        Valid valid = new Valid(
                CorruptionTest::rotation, Arithmetic.REAL, sublevelFact(1.5, 3, disc, kept, once), 1.415, 1.414);
        valid.rejectsWhatAnyCertificateCanSuffer();
        valid.rejects("location 0 lower 0", sublevelFact(1.414, 3, disc, kept, once));
        // A landing box that is no larger than the box leaves no slabs.
        valid.rejects("branch 1 case 0 lower 0", sublevelFact(1.414, 1.414, disc, kept, once));
        valid.rejects("branch 0 case 0 polynomial 0", sublevelFact(1.5, 3, disc.plus(0.001), kept, once));
        valid.rejects(
                "branch 1 case 0", sublevelFact(1.5, 3, disc.minus(Y.pow(2).times(0.01)), kept, once));
        valid.rejects("branch 0 case 0 polynomial 0", sublevelFact(1.5, 3, disc.negate(), kept, once));
        valid.rejects(kept, sublevelFact(1.5, 3, disc, "branch 2 case 0 polynomial 0", once));
        for (Term wrong : List.of(Term.multiple(0, -1), Term.multiple(0, 0), Term.multiple(1, 1))) {
            valid.rejects(kept, sublevelFact(1.5, 3, disc, kept, wrong));
        }
        valid.rejects("branch 0 case 0", new SublevelFact(Detail.STANDARD, List.of(), List.of(), List.of()));
    }

    private static Fact box(double xLo, double xHi, double yLo, double yHi) {
        return new BoxFact(
                Detail.STANDARD, List.of(new BoxFact.Place(0, Box.of(new Interval(xLo, xHi), new Interval(yLo, yHi)))));
    }

    private static Fact affine(int steps, double lo, double hi, Polynomial form, double limit) {
        return new AffineFact(
                Detail.STANDARD,
                false,
                steps,
                List.of(new BoxFact.Place(0, Box.of(2, k -> new Interval(lo, hi)))),
                List.of(new Bound(0, form, new Interval(Double.NEGATIVE_INFINITY, limit))));
    }

    private static Node cell(List<Integer> branches, int steps) {
        return new Node(Node.CELL, 0, List.of(new Leg(branches, steps)));
    }

    private static Fact cellFact(Node start, double lo, double hi, double cut, Node core) {
        List<Node> cells = List.of(new Node(0, cut, List.of()), core, GAP);
        return new CellFact(
                List.of(0),
                List.of(start),
                List.of(new CellFact.Place(
                        0, Box.of(new Interval(0, 2)), Box.of(new Interval(lo, hi)), List.of(), cells)));
    }

    private static Fact sublevelFact(double side, double landing, Polynomial p, String obligation, Term term) {
        return new SublevelFact(
                Detail.STANDARD,
                List.of(new SublevelFact.Place(0, square(side), square(landing), List.of(p))),
                List.of(),
                List.of(new Witness(obligation, square(10), List.of(term))));
    }

    private static Box square(double radius) {
        return Box.of(2, k -> Interval.symmetric(radius));
    }
}
