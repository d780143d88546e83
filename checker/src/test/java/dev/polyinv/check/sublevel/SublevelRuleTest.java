package dev.polyinv.check.sublevel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.ConsequenceFact;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.SublevelFact.Place;
import dev.polyinv.certificate.Witness;
import dev.polyinv.certificate.Witness.Term;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class SublevelRuleTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);

    @Test
    void acceptsADiscThatNoBoxCouldReplace() throws UnmetObligation {
        Knowledge known = nothing(spiral(0.68), Arithmetic.JVM).with(disc(2.01, 1.5));
        assertTrue(known.at(0).implies(Clause.of(Inequality.atMost(X, 1.42))));
        assertFalse(known.at(0).implies(Clause.of(Inequality.atMost(X, 1.36))));
    }

    @Test
    void rejectsADiscThatMissesACornerOfTheStart() {
        assertRejected(spiral(0.68), disc(1.999, 1.5), "branch 0 case 0 polynomial 0");
    }

    @Test
    void rejectsTheSameDiscForALoopThatGrows() {
        assertRejected(spiral(0.71), disc(2.01, 1.5), "branch 1 case 0 polynomial 0");
    }

    @Test
    void rejectsABoxThatCutsTheDisc() {
        assertRejected(spiral(0.68), disc(2.01, 1.3), "location 0 lower 0");
    }

    @Test
    void rejectsAStartOutsideTheBox() {
        Pps halving = scalar(10, 10, b -> b.get("x").times(0.5));
        Polynomial p = X.pow(2).plus(-0.5).minus(X.pow(4).times(Rational.of(1, 50)));
        assertRejected(halving, fact(place(0, -1, 1, -1, 1, p)), "branch 0 case 0 upper 0");
        assertRejected(halving, fact(place(0, -1, 1, -1, 10, p)), "location 0 upper 0");
    }

    @Test
    void rejectsALandingBoxThatLeavesOutTheRounding() throws UnmetObligation {
        Pps absorbing = scalar(0, 1.5, b -> b.get("x").plus(1e16).plus(-1e16));
        SublevelFact stays = fact(place(0, 0, 1.5, 0, 1.5, Polynomial.constant(-1)));
        assertRejected(absorbing, stays, "branch 1 case 0 upper 0");
        assertEquals(
                1.5,
                nothing(absorbing, Arithmetic.REAL)
                        .with(stays)
                        .at(0)
                        .box()
                        .side(0)
                        .hi());
    }

    @Test
    void rejectsSlabsThatAreNotStrict() {
        assertRejected(
                scalar(0, 1, b -> b.get("x").times(2)),
                fact(place(0, 0, 1, 0, 2, Polynomial.ZERO)),
                "location 0 upper 0");
    }

    @Test
    void chargesThePolynomialForRounding() throws UnmetObligation {
        // Over the reals x stays at most 1.5. On the JVM 1.5 becomes 2.
        Pps absorbing = scalar(0, 1.5, b -> b.get("x").plus(1e16).plus(-1e16));
        List<Place> places = List.of(place(0, -10, 10, -20, 20, X.pow(2).plus(-2.25)));
        List<Witness> same = List.of(rate("branch 1 case 0 polynomial 0", 1, 1));
        SublevelFact bySlope = new SublevelFact(Detail.STANDARD, places, List.of(), same);
        assertRejected(absorbing, bySlope, "branch 1 case 0 polynomial 0");
        assertRejected(
                absorbing,
                new SublevelFact(Detail.STANDARD, places, List.of(0), List.of()),
                "branch 1 case 0 polynomial 0");
    }

    @Test
    void acceptsAnExactRotationOnlyOverTheReals() throws UnmetObligation {
        Pps rotation = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(SublevelRuleTest::square)
                .loop(b -> {
                    b.set("x", b.get("x").times(3).minus(b.get("y").times(4)).dividedBy(b.constant(5)));
                    b.set("y", b.get("x").times(4).plus(b.get("y").times(3)).dividedBy(b.constant(5)));
                })
                .build();
        SublevelFact disc = disc(2, 1.5);
        SublevelFact exact = new SublevelFact(
                Detail.STANDARD,
                disc.places(),
                List.of(),
                List.of(new Witness(
                        "branch 1 case 0 polynomial 0", disc.places().get(0).box(), List.of(Term.multiple(0, 1)))));
        assertEquals(
                1,
                nothing(rotation, Arithmetic.REAL).with(exact).at(0).clauses().size());
        assertRejected(rotation, exact, "branch 1 case 0 polynomial 0");
    }

    @Test
    void rejectsAStepThatMayGiveNaN() {
        Pps root = scalar(-1, 1, b -> b.apply(Operation.SQRT, b.get("x")));
        assertRejected(root, fact(place(0, -1, 1, -1, 1, Polynomial.constant(-1))), "not finite");
    }

    /** x stays at most the root of c(3 − c) = 1, which is 0.38197. The divisor is negative, so an odd power would turn signs. */
    @Test
    void clearsADenominatorWithoutChangingWhatIsTrue() throws UnmetObligation {
        Pps quotient =
                scalar(0, 0, b -> b.input("u", -1, 1).dividedBy(b.get("x").plus(-3)));
        String cleared = "branch 1 case 0 polynomial 0 cleared";
        SublevelFact above = lifted(place(0, -1, 1, -1, 1, X.plus(-0.383)), cleared, 3);
        assertTrue(nothing(quotient, Arithmetic.JVM).with(above).at(0).implies(Clause.of(Inequality.atMost(X, 0.383))));
        assertRejected(quotient, lifted(place(0, -1, 1, -1, 1, X.plus(-0.381)), cleared, 3), cleared);
    }

    @Test
    void takesOnlyAnExactEquationForAReciprocal() {
        Polynomial defined = Y.times(X.plus(2)).plus(-1);
        assertEquals(Optional.of(X.plus(2)), CommonDenominator.divisor(List.of(defined.negate(), defined), 1));
        for (List<Polynomial> hypotheses : List.of(
                List.of(defined),
                List.of(defined.negate()),
                List.of(defined.plus(1e-15), defined.negate().plus(1e-15)),
                List.of(defined.plus(X), defined.plus(X).negate()),
                List.of(defined.plus(Y.pow(2)), defined.plus(Y.pow(2)).negate()))) {
            assertEquals(Optional.empty(), CommonDenominator.divisor(hypotheses, 1), hypotheses.toString());
        }
    }

    @Test
    void rulesOutAPoleOnlyWhereThePolynomialKeepsAwayFromIt() throws UnmetObligation {
        Pps pole = scalar(1, 1, b -> b.constant(0.1).dividedBy(b.get("x")).plus(1));
        Place narrow = place(0, -2, 2, -2, 2, X.plus(-1).pow(2).plus(-0.25));
        Knowledge known = nothing(pole, Arithmetic.JVM).with(lifted(narrow, "branch 1 case 2", 1));
        assertTrue(known.at(0).implies(Clause.of(Inequality.atLeast(X, 0.49))));
        assertRejected(pole, lifted(narrow, "no such name", 1), "not finite");
        assertRejected(pole, lifted(narrow, "branch 1 case 0", 2), "'branch 1 case 0'");
        assertRejected(pole, lifted(narrow, "branch 0 case 0", 1), "'branch 0 case 0'");
        Place wide = place(0, -2, 2, -2, 2, X.plus(-1).pow(2).plus(-0.57));
        assertRejected(pole, lifted(wide, "branch 1 case 2", 1), "'branch 1 case 2'");
    }

    @Test
    void needsEveryLocationThatIsReached() throws UnmetObligation {
        Pps twoLoops = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.constant(1)))
                .branch(0, 1, b -> b.set("x", b.get("x").times(3)))
                .build();
        Place first = place(0, 1, 1, 1, 1, Polynomial.ZERO);
        assertRejected(twoLoops, fact(first), "branch 1 case 0");
        assertRejected(twoLoops, fact(first, place(1, 0, 4, 0, 4, X.plus(-2.9))), "branch 1 case 0 polynomial 0");
        Knowledge known = nothing(twoLoops, Arithmetic.JVM).with(fact(first, place(1, 0, 4, 0, 4, X.plus(-3.1))));
        assertEquals(new Interval(0, 4), known.at(1).box().side(0));
    }

    @Test
    void takesTheOtherVariablesFromEarlierFacts() throws UnmetObligation {
        Pps cascade = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(SublevelRuleTest::square)
                .loop(b -> b.set("y", b.get("y").times(0.5).plus(b.get("x"))))
                .build();
        Box first = Box.of(Interval.symmetric(1), Interval.ENTIRE);
        Box second = Box.of(Interval.ENTIRE, Interval.symmetric(3));
        SublevelFact downstream =
                fact(new Place(0, second, second, List.of(Y.pow(2).plus(-4.1))));
        assertRejected(cascade, downstream, "not finite");
        Knowledge known = nothing(cascade, Arithmetic.JVM)
                .with(fact(new Place(0, first, first, List.of())))
                .with(downstream);
        assertTrue(known.at(0).box().isBounded());
    }

    @Test
    void rejectsMalformedFacts() {
        Pps halving = scalar(0, 1, b -> b.get("x").times(0.5));
        Place fine = place(0, -1, 1, -1, 1, X.plus(-1));
        assertRejected(halving, fact(fine, fine), "two boxes");
        assertRejected(halving, fact(place(1, -1, 1, -1, 1, X)), "doesn't exist");
        assertRejected(halving, fact(place(0, -1, 1, 0, 1, X)), "doesn't hold its box");
        assertRejected(halving, fact(place(0, -1, 1, -1, Double.POSITIVE_INFINITY, X)), "neither bounded nor entire");
        assertRejected(halving, fact(place(0, -1, 1, -1, 1, Y)), "doesn't bound");
        assertRejected(halving, fact(place(0, -1, 1, -1, 1, X.pow(65))), "too high");
        assertRejected(halving, new SublevelFact(Detail.STANDARD, List.of(fine), List.of(1), List.of()), "noisy");
    }

    @Test
    void aConsequenceMayGoNoFurtherThanTheRegion() throws UnmetObligation {
        Knowledge disc = nothing(spiral(0.68), Arithmetic.JVM).with(disc(2.25, 1.6));
        assertEquals(1.501, disc.with(narrowing(1.501)).at(0).box().side(0).hi());
        assertThrows(UnmetObligation.class, () -> disc.with(narrowing(1.499)));

        // The disc reaches x = y = 1.0607.
        assertEquals(2, disc.with(eitherAtMost(1.07)).at(0).clauses().size());
        assertThrows(UnmetObligation.class, () -> disc.with(eitherAtMost(1.05)));
        assertThrows(
                UnmetObligation.class,
                () -> disc.with(new ConsequenceFact(0, Box.entire(2), List.of(Clause.of()), List.of())));
    }

    @Test
    void aConsequenceCannotBoundWhatMayBeNaN() {
        assertThrows(
                UnmetObligation.class,
                () -> nothing(spiral(0.68), Arithmetic.JVM).with(narrowing(1e300)));
    }

    @Test
    void rejectsMalformedConsequences() throws UnmetObligation {
        Pps system = spiral(0.68);
        Knowledge disc = nothing(system, Arithmetic.JVM).with(disc(2.25, 1.6));
        Clause unknown = Clause.of(Inequality.atMost(Polynomial.variable(2), 1));
        assertRejected(disc, new ConsequenceFact(1, Box.entire(2), List.of(), List.of()), "doesn't exist");
        assertRejected(disc, new ConsequenceFact(0, Box.entire(1), List.of(), List.of()), "one side for each");
        assertRejected(
                disc, new ConsequenceFact(0, Box.entire(2), List.of(unknown), List.of()), "not known to be bounded");
        assertRejected(disc, narrowing(Double.NEGATIVE_INFINITY), "no finite number");
        assertRejected(disc, eitherAtMost(1), "'clause 0'");
        assertRejected(nothing(system, Arithmetic.JVM), eitherAtMost(1), "not known to be bounded");
    }

    @Test
    void rejectsBoxesOfAnotherDimension() {
        Box one = Box.of(Interval.symmetric(9));
        Box two = Box.of(2, k -> Interval.symmetric(9));
        assertRejected(spiral(0.5), fact(new Place(0, one, two, List.of())), "one side for each");
        assertRejected(spiral(0.5), fact(new Place(0, two, one, List.of())), "one side for each");
    }

    @Test
    void assumesOnlyThePolynomialsOfAStepsOwnSource() {
        Pps twoLoops = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.constant(1)))
                .branch(0, 1, b -> b.set("x", b.get("x").times(3)))
                .branch(1, 0, b -> {})
                .build();
        assertRejected(
                twoLoops,
                fact(place(0, 0, 9, 0, 9, X.plus(-2)), place(1, 0, 9, 0, 9, X.plus(-7))),
                "branch 2 case 0 polynomial 0");
    }

    @Test
    void chargesEachErrorByItsSlopeOrCarriesItAsAVariable() throws UnmetObligation {
        // To the checker, rint(x/2) is x/2 within ½, so x <= c is kept from c = 1 on, at any slope of the polynomial.
        Pps rounding = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> {})
                .loop(b -> {
                    b.set("x", b.apply(Operation.RINT, b.get("x").times(0.5)));
                    b.set("y", b.apply(Operation.RINT, b.get("y").times(0.5)));
                })
                .build();
        Box box = Box.of(2, k -> Interval.symmetric(9));
        for (List<Integer> noisy : List.of(List.<Integer>of(), List.of(1), List.of(1, 0))) {
            Function<Double, SublevelFact> atMost = limit -> new SublevelFact(
                    Detail.STANDARD,
                    List.of(new Place(0, box, box, List.of(X.plus(-limit).times(10)))),
                    noisy,
                    List.of());
            assertEquals(1, atMost.apply(1.01).degree());
            assertEquals(
                    box,
                    nothing(rounding, Arithmetic.JVM)
                            .with(atMost.apply(1.01))
                            .at(0)
                            .box());
            assertRejected(rounding, atMost.apply(0.99), "branch 1 case 0 polynomial 0");
        }
        NoisyTransition step = NoisyTransition.from(
                        Map.of(0, box), nothing(rounding, Arithmetic.REAL), Detail.STANDARD, List.of(1, 0))
                .get(1);
        assertEquals(X.times(0.5).plus(Polynomial.variable(3)), step.value(0));
        assertEquals(Interval.symmetric(0.5), step.domain().side(3));
        assertEquals(0, step.error(0));
    }

    @Test
    void aNoisyVariableMayStillBeNaN() {
        Pps root = scalar(-1, 1, b -> b.apply(Operation.SQRT, b.get("x")));
        List<Place> places = List.of(place(0, -1, 1, -1, 1, Polynomial.ZERO));
        assertRejected(root, new SublevelFact(Detail.STANDARD, places, List.of(0), List.of()), "not finite");
    }

    @Test
    void needsNoSecondProofOfAPolynomialThatIsKnown() throws UnmetObligation {
        Knowledge known = nothing(spiral(0.68), Arithmetic.JVM).with(disc(2.25, 1.6));
        assertEquals(known.at(0), known.with(disc(2.25, 1.6)).at(0));
        assertRejected(known, disc(1.99, 1.6), "branch 0 case 0 polynomial 0");
    }

    @Test
    void saysThatTheTimeIsUpWheneverItRunsOut() throws UnmetObligation {
        // A term that is no constant multiple sends the obligation to the series, whose expansion reads the clock.
        SublevelFact disc = disc(2.01, 1.5);
        Term nothingMore = new Term(Witness.Factor.ONE, 0, List.of(List.of()), List.of());
        Witness slow = new Witness(
                "branch 1 case 0 polynomial 0",
                disc.places().get(0).landing(),
                List.of(Term.multiple(0, 0.95), nothingMore));
        SublevelFact fact = new SublevelFact(Detail.STANDARD, disc.places(), List.of(), List.of(slow));
        int[] total = {0};
        Knowledge.none(spiral(0.68), Arithmetic.JVM, Work.until(() -> ++total[0] < 0))
                .with(fact);
        assertTrue(total[0] > 8, "there are six obligations");
        for (int allowed = 0; allowed < total[0]; allowed++) {
            int[] left = {allowed};
            assertRejected(
                    Knowledge.none(spiral(0.68), Arithmetic.JVM, Work.until(() -> --left[0] < 0)),
                    fact,
                    "time ran out");
        }
    }

    private static ConsequenceFact narrowing(double limit) {
        return new ConsequenceFact(0, new End(0, true).box(2, limit), List.of(), List.of());
    }

    private static ConsequenceFact eitherAtMost(double limit) {
        Clause either = Clause.of(Inequality.atMost(X, limit), Inequality.atMost(Y, limit));
        return new ConsequenceFact(0, Box.entire(2), List.of(either), List.of());
    }

    /** Turns by 45 degrees, and stretches by gain·√2. */
    private static Pps spiral(double gain) {
        return new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(SublevelRuleTest::square)
                .loop(b -> {
                    b.set("x", b.get("x").minus(b.get("y")).times(gain));
                    b.set("y", b.get("x").plus(b.get("y")).times(gain));
                })
                .build();
    }

    private static void square(Path start) {
        start.set("x", start.input("x", -1, 1));
        start.set("y", start.input("y", -1, 1));
    }

    private static Pps scalar(double lo, double hi, Function<Path, PpsBuilder.Term> next) {
        return new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.input("x", lo, hi)))
                .loop(b -> b.set("x", next.apply(b)))
                .build();
    }

    private static SublevelFact disc(double squaredRadius, double side) {
        Box box = Box.of(2, k -> Interval.symmetric(side));
        Box landing = Box.of(2, k -> Interval.symmetric(2 * side));
        Place place = new Place(0, box, landing, List.of(X.pow(2).plus(Y.pow(2)).plus(-squaredRadius)));
        return new SublevelFact(
                Detail.STANDARD, List.of(place), List.of(), List.of(rate("branch 1 case 0 polynomial 0", 2, 0.95)));
    }

    private static Witness rate(String obligation, int dimension, double rate) {
        return new Witness(obligation, Box.of(dimension, k -> Interval.symmetric(10)), List.of(Term.multiple(0, rate)));
    }

    private static Place place(int location, double lo, double hi, double landingLo, double landingHi, Polynomial p) {
        return new Place(
                location, Box.of(new Interval(lo, hi)), Box.of(new Interval(landingLo, landingHi)), List.of(p));
    }

    /** With one witness, which has no terms. */
    private static SublevelFact lifted(Place place, String obligation, int dimension) {
        Witness plain = new Witness(obligation, Box.of(dimension, k -> Interval.symmetric(10)), List.of());
        return new SublevelFact(new Detail(1, 4, false, true), List.of(place), List.of(), List.of(plain));
    }

    private static SublevelFact fact(Place... places) {
        return new SublevelFact(Detail.STANDARD, List.of(places), List.of(), List.of());
    }

    private static Knowledge nothing(Pps system, Arithmetic arithmetic) {
        return Knowledge.none(system, arithmetic, Work.unlimited());
    }

    private static void assertRejected(Pps system, SublevelFact fact, String reason) {
        assertRejected(nothing(system, Arithmetic.JVM), fact, reason);
    }

    private static void assertRejected(Knowledge known, Fact fact, String reason) {
        UnmetObligation rejection = assertThrows(UnmetObligation.class, () -> known.with(fact));
        assertTrue(String.valueOf(rejection.getMessage()).contains(reason), rejection.getMessage());
    }
}
