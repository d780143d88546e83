package dev.polyinv.check.polytope;

import static dev.polyinv.model.NumberType.DOUBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.PolytopeFact;
import dev.polyinv.certificate.PolytopeFact.Face;
import dev.polyinv.certificate.PolytopeFact.Place;
import dev.polyinv.certificate.PolytopeFact.Stage;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Operation;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * x′ = gs + u and y′ = -s/4, for s = x + y, g in [½, 1] and u in [-1, 1]. Then s′ = (g - ¼)s + u, so s comes close to 4, x to 5
 * and y to 1. No box is inductive.
 */
class PolytopeRuleTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);
    private static final List<Integer> BOTH = List.of(0, 1);
    private static final Box DOMAIN = box(6, 2);
    private static final Box BOX = box(5.02, 1.01);
    private static final List<Face> STRIP = strip(4.01);

    private static PpsBuilder swept(double greatestGain) {
        return new PpsBuilder(DOUBLE, "x", "y").start(b -> {}).loop(b -> {
            PpsBuilder.Term s = b.get("x").plus(b.get("y"));
            b.set("x", b.input("g", 0.5, greatestGain).times(s).plus(b.input("u", -1, 1)));
            b.set("y", s.times(-0.25));
        });
    }

    private static Box box(double... radii) {
        return Box.of(radii.length, k -> Interval.symmetric(radii[k]));
    }

    private static List<Face> strip(double limit) {
        return List.of(new Face(List.of(1.0, 1.0), limit), new Face(List.of(-1.0, -1.0), limit));
    }

    private static PolytopeFact fact(Box domain, List<Face> faces, Box box, Clause... clauses) {
        return new PolytopeFact(
                BOTH, List.of(), List.of(new Place(0, box, List.of(clauses), List.of(new Stage(domain, faces)))));
    }

    /** About the first variable alone, with a stage for each domain. */
    private static PolytopeFact ofX(List<List<Integer>> settings, Interval box, Interval... domains) {
        List<Stage> stages = Stream.of(domains)
                .map(domain -> new Stage(Box.of(domain), List.of()))
                .toList();
        return new PolytopeFact(List.of(0), settings, List.of(new Place(0, Box.of(box), List.of(), stages)));
    }

    private static Knowledge nothing(PpsBuilder system) {
        return Knowledge.none(system.build(), Arithmetic.JVM, Work.unlimited());
    }

    private static void assertRejected(String reason, Knowledge known, PolytopeFact fact) {
        String message =
                assertThrows(UnmetObligation.class, () -> known.with(fact)).getMessage();
        assertTrue(message.contains(reason), message);
    }

    private static void assertRejected(String reason, PolytopeFact fact) {
        assertRejected(reason, nothing(swept(1)), fact);
    }

    @Test
    void acceptsAStripThatEveryGainKeeps() throws UnmetObligation {
        Clause clause = Clause.of(Inequality.atMost(X.times(Y), -100), Inequality.atMost(X.minus(Y), 6.02));
        Region region = nothing(swept(1)).with(fact(DOMAIN, STRIP, BOX, clause)).at(0);
        assertEquals(new Region(BOX, List.of(clause)), region);
    }

    @Test
    void rejectsAFaceJustInsideTheTruth() {
        assertRejected("cross a face", fact(DOMAIN, strip(3.999), BOX));
    }

    @Test
    void rejectsADroppedFace() {
        assertRejected("leave a box", fact(DOMAIN, STRIP.subList(0, 1), BOX));
        assertRejected("leave a box", fact(DOMAIN, STRIP.subList(1, 2), BOX));
    }

    @Test
    void rejectsEachEndOfTheBoxOrTheDomainJustInsideTheTruth() {
        for (Box narrow : List.of(
                BOX.with(0, new Interval(-5.02, 4.999)),
                BOX.with(0, new Interval(-4.999, 5.02)),
                BOX.with(1, new Interval(-1.01, 0.99)),
                BOX.with(1, new Interval(-0.99, 1.01)))) {
            assertRejected("leave a box", fact(DOMAIN, STRIP, narrow));
            assertRejected("leave a box", fact(narrow, STRIP, BOX));
        }
    }

    @Test
    void rejectsAClauseJustUnderTheTruth() {
        assertRejected("break a clause", fact(DOMAIN, STRIP, BOX, Clause.of(Inequality.atMost(X.minus(Y), 5.999))));
    }

    @Test
    void rejectsAStrictClauseThatIsMetWithEquality() throws UnmetObligation {
        Knowledge known = nothing(new PpsBuilder(DOUBLE, "x", "y").start(b -> {}));
        known.with(fact(DOMAIN, List.of(), BOX, Clause.of(new Inequality(X, false))));
        assertRejected("break a clause", known, fact(DOMAIN, List.of(), BOX, Clause.of(new Inequality(X, true))));
    }

    @Test
    void rejectsTheFactOfAnotherSystem() {
        PolytopeFact fact = fact(DOMAIN, STRIP, BOX);
        assertRejected("cross a face", nothing(swept(1.001)), fact);
        assertRejected("cross a face", nothing(swept(1).start(b -> b.set("x", b.constant(4.02)))), fact);
        assertRejected("leave a box", nothing(swept(1).loop(b -> b.set("y", b.constant(1)))), fact);
        assertRejected("no polytope", nothing(swept(1).branch(0, 1, b -> {})), fact);
    }

    @Test
    void rejectsAValueThatMayBeNaN() {
        for (Operation kink : List.of(Operation.MIN, Operation.MAX)) {
            PpsBuilder system =
                    swept(1).start(b -> b.set("y", b.apply(kink, b.input("u").times(0), b.constant(0))));
            assertRejected("leave a box", nothing(system), fact(DOMAIN, STRIP, BOX));
        }
    }

    /** The two products are equal, which no number of splits shows. */
    @Test
    void stopsSplittingOnceTheWorkIsExhausted() {
        PpsBuilder system = new PpsBuilder(DOUBLE, "x").start(b -> {
            PpsBuilder.Term u = b.input("u", -1, 1);
            PpsBuilder.Term v = b.input("v", -1, 1);
            b.set("x", u.times(v).minus(v.times(u)));
        });
        Work work = Work.unlimited().atMost(Work.MILLISECOND);
        Knowledge known = Knowledge.none(system.build(), Arithmetic.JVM, work);
        assertRejected("time ran out", known, ofX(List.of(), Interval.ZERO, Interval.ZERO));
        assertTrue(work.spent() < 2 * Work.MILLISECOND, "spent " + work.spent());
    }

    @Test
    void rejectsMalformedFacts() {
        List<Place> places = fact(DOMAIN, STRIP, BOX).places();
        assertRejected("from 1 to", new PolytopeFact(List.of(), List.of(), places));
        assertRejected("from 1 to", new PolytopeFact(Collections.nCopies(17, 0), List.of(), places));
        for (List<Integer> variables : List.of(List.of(0, 0), List.of(0, 2), List.of(-1, 1))) {
            assertRejected("different state variables", new PolytopeFact(variables, List.of(), places));
        }
        assertRejected("different state variables", new PolytopeFact(BOTH, List.of(List.of(1)), places));
        assertRejected("different state variables", new PolytopeFact(BOTH, List.of(List.of(2)), places));
        assertRejected("no stage", ofX(List.of(), Interval.ONE));
        for (Box wrong : List.of(box(6), box(6, Double.POSITIVE_INFINITY))) {
            assertRejected("bounded box", fact(wrong, STRIP, BOX));
            assertRejected("bounded box", fact(DOMAIN, STRIP, wrong));
        }
        for (Face wrong : List.of(
                new Face(List.of(1.0), 9),
                new Face(List.of(1.0, Double.NaN), 9),
                new Face(List.of(1.0, 1.0), Double.NaN))) {
            assertRejected("finite inequality", fact(DOMAIN, List.of(wrong), BOX));
        }
        assertRejected("is empty", fact(DOMAIN, STRIP, BOX, Clause.of()));
        assertRejected(
                "not followed", fact(DOMAIN, STRIP, BOX, Clause.of(Inequality.atMost(Polynomial.variable(2), 0))));
    }

    /** x′ = x² from 0.5 is 0.25, and then at most 0.0625. */
    @Test
    void takesTheStagesInTurnAndStaysInTheLast() throws UnmetObligation {
        Knowledge known = nothing(new PpsBuilder(DOUBLE, "x")
                .start(b -> b.set("x", b.constant(0.5)))
                .loop(b -> b.set("x", b.get("x").times(b.get("x")))));
        Interval all = new Interval(0, 0.5);
        Interval first = Interval.point(0.5);
        Interval second = Interval.point(0.25);
        known.with(ofX(List.of(), all, first, second, new Interval(0, 0.0625)));
        assertRejected("leave a box", known, ofX(List.of(), all, first, second, new Interval(0, 0.062)));
        assertRejected("leave a box", known, ofX(List.of(), all, first, second, new Interval(0.001, 0.0625)));
        assertRejected("leave a box", known, ofX(List.of(), all, first, new Interval(0, 0.0625)));
        assertRejected("leave a box", known, ofX(List.of(), all, second, new Interval(0, 0.0625)));
        assertRejected("leave a box", known, ofX(List.of(), new Interval(0, 0.25), first, new Interval(0, 0.25)));
    }

    /** x′ = (a + b)x/2 + u, where a setter at another location keeps a + b at 1. So x comes close to 2. */
    private static PpsBuilder set() {
        return new PpsBuilder(DOUBLE, "x", "a", "b")
                .start(b -> {})
                .branch(0, 1, b -> {
                    PpsBuilder.Term share = b.input("share", 0, 1);
                    b.set("a", share);
                    b.set("b", b.constant(1).minus(share));
                })
                .branch(1, 0, b -> {})
                .loop(b -> b.set(
                        "x",
                        b.get("a").plus(b.get("b")).times(b.get("x")).times(0.5).plus(b.input("u", -1, 1))));
    }

    private static PolytopeFact ofSet(double radius) {
        Box box = box(radius);
        List<Stage> stages = List.of(new Stage(box, List.of()));
        return new PolytopeFact(
                List.of(0),
                List.of(List.of(1, 2)),
                List.of(new Place(0, box, List.of(), stages), new Place(1, box, List.of(), stages)));
    }

    @Test
    void readsSettingsFromEachSetter() throws UnmetObligation {
        assertEquals(
                Interval.symmetric(2.01),
                nothing(set()).with(ofSet(2.01)).at(0).box().side(0));
        assertRejected("leave a box", nothing(set()), ofSet(1.999));
        assertRejected("leave a box", nothing(set().start(b -> b.set("a", b.constant(1.1)))), ofSet(2.01));
        assertRejected("leave a box", nothing(set().branch(1, 1, b -> b.set("a", b.constant(0.5)))), ofSet(2.01));
        assertRejected(
                "JVM's arithmetic", Knowledge.none(set().build(), Arithmetic.REAL, Work.unlimited()), ofSet(2.01));
    }

    /** The setter's u is not the step's: x′ = a + u with a = -u would be zero. */
    @Test
    void keepsASettersInputsApartFromTheStep() throws UnmetObligation {
        Knowledge known = nothing(new PpsBuilder(DOUBLE, "x", "a")
                .start(b -> b.set("a", b.input("u", -1, 1).times(-1)))
                .loop(b -> b.set("x", b.get("a").plus(b.input("u", -1, 1)))));
        known.with(ofX(List.of(List.of(1)), Interval.symmetric(2), Interval.symmetric(2)));
        assertRejected("leave a box", known, ofX(List.of(List.of(1)), Interval.symmetric(1.99), Interval.symmetric(2)));
    }

    @Test
    void keepsTheInputsOfTwoSettersApart() throws UnmetObligation {
        Knowledge known = nothing(new PpsBuilder(DOUBLE, "x", "a", "b")
                .start(b -> {})
                .loop(b -> b.set("a", b.input("u", -1, 1)))
                .loop(b -> b.set("b", b.input("u", -1, 1)))
                .loop(b -> b.set("x", b.get("a").minus(b.get("b")))));
        List<List<Integer>> settings = List.of(List.of(1), List.of(2));
        known.with(ofX(settings, Interval.symmetric(2), Interval.symmetric(2)));
        assertRejected("leave a box", known, ofX(settings, Interval.symmetric(1.99), Interval.symmetric(2)));
    }

    @Test
    void givesASetterAnyKnownState() throws UnmetObligation {
        Knowledge unbounded = nothing(new PpsBuilder(DOUBLE, "x", "a", "b")
                .start(b -> b.set("b", b.input("b", -1, 3)))
                .loop(b -> b.set("a", b.get("b")))
                .loop(b -> b.set("x", b.get("a").times(2))));
        Interval range = new Interval(-1, 3);
        Knowledge known = unbounded.with(new BoxFact(
                Detail.STANDARD, List.of(new BoxFact.Place(0, Box.of(Interval.ENTIRE, Interval.ENTIRE, range)))));
        List<List<Integer>> settings = List.of(List.of(1));
        known.with(ofX(settings, range.times(2), range.times(2)));
        assertRejected("leave a box", unbounded, ofX(settings, range.times(2), range.times(2)));
        assertRejected("leave a box", known, ofX(settings, new Interval(-2, 5.99), range.times(2)));
        assertRejected("leave a box", known, ofX(settings, new Interval(-1.99, 6), range.times(2)));
    }
}
