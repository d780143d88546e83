package dev.polyinv.check.cells;

import static dev.polyinv.model.Comparison.EQUAL;
import static dev.polyinv.model.Comparison.LESS;
import static dev.polyinv.model.Comparison.LESS_OR_EQUAL;
import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.INT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.BoxFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.cells.Dynamics.Image;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Each cell is a small part of the domain, so what is known on the whole domain decides nothing. */
class DynamicsTest {
    private static final Box DOMAIN = Box.of(2, k -> Interval.symmetric(100));
    private static final Interval UNIT = new Interval(0, 1);
    private static final Optional<Interval> NONE = Optional.empty();

    @Test
    void aGuardDropsACellOnlyIfNoStatePassesIt() {
        Interval next = new Interval(1, 2);
        assertEquals(NONE, image(DOUBLE, UNIT, next, b -> b.guard(b.get("y"), LESS, b.get("x"), true)));
        assertEquals(
                Optional.of(Interval.ONE),
                image(DOUBLE, UNIT, next, b -> b.guard(b.get("y"), LESS_OR_EQUAL, b.get("x"), true)));
        assertEquals(
                Optional.of(Interval.ONE),
                image(DOUBLE, UNIT, next, b -> b.guard(b.get("x"), EQUAL, b.get("y"), true)));
        assertEquals(
                Optional.of(Interval.ONE),
                image(DOUBLE, next, UNIT, b -> b.guard(b.get("x"), EQUAL, b.get("y"), true)));
        Consumer<Path> differ = b -> b.guard(b.get("x"), EQUAL, b.get("y"), false);
        assertEquals(Optional.of(UNIT), image(DOUBLE, UNIT, UNIT, differ));
        assertEquals(NONE, image(DOUBLE, Interval.ONE, Interval.ONE, differ));
    }

    @Test
    void anAssumptionDropsACellOnlyIfNoStateMeetsIt() {
        assertEquals(NONE, image(DOUBLE, UNIT, UNIT, b -> b.assume(sumAtMost(b, -0.001))));
        assertTrue(image(DOUBLE, Interval.ZERO, Interval.ZERO, b -> b.assume(sumAtMost(b, 0)))
                .isPresent());
        Consumer<Path> either = b -> b.assume(
                sumAtMost(b, -1).or(Condition.of(Inequality.atMost(b.get("x").exactly(), 0.25))));
        assertEquals(0.25, image(DOUBLE, UNIT, UNIT, either).orElseThrow().hi(), 1e-12);
        Consumer<Path> computed = b -> b.assume(
                Condition.of(Inequality.atMost(b.get("x").times(4).exactly(), 1).negate())
                        .or(sumAtMost(b, -1)));
        assertEquals(0.25, image(DOUBLE, UNIT, UNIT, computed).orElseThrow().lo(), 1e-12);
        Consumer<Path> perhapsNaN = b -> b.assume(
                sumAtMost(b, -1).or(Condition.of(Inequality.atMost(b.input("u").exactly(), 0))));
        assertEquals(Optional.of(UNIT), image(DOUBLE, UNIT, UNIT, perhapsNaN));
    }

    private static Condition sumAtMost(Path b, double limit) {
        return Condition.of(
                Inequality.atMost(b.get("x").exactly().plus(b.get("y").exactly()), limit));
    }

    @Test
    void anIntHasOnlyWholeValuesAndMayWrap() {
        assertEquals(Optional.of(new Interval(1, 2)), image(INT, new Interval(0.5, 2.5), UNIT, b -> {}));
        assertEquals(NONE, image(INT, new Interval(0.25, 0.75), UNIT, b -> {}));
        Interval wrapped = image(INT, UNIT, UNIT, b -> b.set("x", b.get("x").plus(Integer.MAX_VALUE)))
                .orElseThrow();
        assertTrue(wrapped.contains(Integer.MIN_VALUE) && wrapped.contains(Integer.MAX_VALUE));
    }

    @Test
    void aSquareIsNotNegativeAndAQuotientKeepsItsSlope() {
        Interval around = new Interval(-1, 3);
        assertEquals(
                Optional.of(new Interval(0, 9)),
                image(DOUBLE, around, UNIT, b -> b.set("x", b.get("x").times(b.get("x")))));
        Consumer<Path> cancel = b ->
                b.set("x", b.get("x").dividedBy(b.constant(4)).minus(b.get("x").times(0.25)));
        assertEquals(0, image(DOUBLE, around, UNIT, cancel).orElseThrow().magnitude(), 1e-12);
    }

    @Test
    void eachInputAndEachOtherVariableIsAFeedOfItsOwnAtEachStep() throws UnmetObligation {
        Pps system = new PpsBuilder(DOUBLE, "x", "y", "z")
                .start(b -> b.set("y", b.input("y", 10, 14)))
                .loop(b -> {
                    Term u = b.input("u", -1, 1).times(b.input("fixed", 1, 1));
                    b.set("x", b.get("x").plus(u).minus(b.get("y")));
                })
                .build();
        Box others = Box.entire(3).with(1, new Interval(10, 14));
        Knowledge known = Knowledge.none(system, Arithmetic.JVM, Work.unlimited())
                .with(new BoxFact(Detail.STANDARD, List.of(new BoxFact.Place(0, others))));
        Dynamics dynamics = new Dynamics(known, List.of(0, 2), Map.of(0, DOMAIN));
        Box root = dynamics.root(0);
        assertEquals(
                List.of(Interval.symmetric(1), new Interval(10, 14)),
                root.sides().subList(2, root.dimension()));
        assertTrue(dynamics.reads(0, 3));
        assertFalse(dynamics.reads(Branch.ENTRY, 0));
        Piece once = Piece.join(
                List.of(dynamics.first(0, root.with(0, Interval.ZERO)).get(0).piece()));
        Piece twice = dynamics.next(once).get(0).piece();
        AffineForm x = twice.row(0);
        int fresh = once.symbols().count();
        assertEquals(-24, x.centre());
        assertEquals(List.of(1.0, -2.0, 1.0, -2.0), List.of(x.term(2), x.term(3), x.term(fresh), x.term(fresh + 1)));
        assertEquals(fresh + 2, twice.symbols().count());
    }

    /** The range of x after a step to another location. */
    private static Optional<Interval> image(NumberType type, Interval x, Interval y, Consumer<Path> step) {
        Pps system = new PpsBuilder(type, "x", "y").branch(0, 1, step).build();
        Dynamics dynamics = new Dynamics(
                Knowledge.none(system, Arithmetic.JVM, Work.unlimited()), List.of(0, 1), Map.of(0, DOMAIN));
        List<Image> images = dynamics.first(0, dynamics.root(0).with(0, x).with(1, y));
        return images.stream().findFirst().map(image -> image.piece().row(0).range());
    }
}
