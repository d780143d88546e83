package dev.polyinv.check.cells;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.CellFact.Leg;
import dev.polyinv.certificate.CellFact.Node;
import dev.polyinv.certificate.CellFact.Place;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** x′ = x² from [-0.9, -0.8]: the start is in the core [0, 0.25] after four steps, by way of 0.9⁸ = 0.43 and then 0.19. */
class CellRuleTest {
    private static final Node GAP = new Node(Node.GAP, 0, List.of());
    private static final Box DOMAIN = Box.of(Interval.symmetric(2));
    private static final Box BOX = Box.of(new Interval(-0.9, 0.82));
    private static final List<Node> CORE = List.of(cut(0), GAP, cut(0.25), cell(0), GAP);
    private static final Polynomial X = Polynomial.variable(0);

    private static PpsBuilder squaring(double lowest) {
        return new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.input("x", lowest, -0.8)))
                .loop(b -> b.set("x", b.get("x").times(b.get("x"))));
    }

    private static Node cut(double at) {
        return new Node(0, at, List.of());
    }

    private static Node cell(int steps) {
        return new Node(Node.CELL, 0, List.of(new Leg(List.of(0, 1), steps)));
    }

    private static CellFact fact(int steps, Box box, List<Node> cells, Clause... clauses) {
        return new CellFact(
                List.of(0), List.of(cell(steps)), List.of(new Place(0, DOMAIN, box, List.of(clauses), cells)));
    }

    private static Knowledge check(Pps system, CellFact fact) throws UnmetObligation {
        return Knowledge.none(system, Arithmetic.JVM, Work.unlimited()).with(fact);
    }

    private static void assertRejected(String reason, Pps system, CellFact fact) {
        String message =
                assertThrows(UnmetObligation.class, () -> check(system, fact)).getMessage();
        assertTrue(message.contains(reason), message);
    }

    private static void assertRejected(String reason, CellFact fact) {
        assertRejected(reason, squaring(-0.9).build(), fact);
    }

    @Test
    void acceptsAStartThatComesHome() throws UnmetObligation {
        Clause clause = Clause.of(Inequality.atMost(X.pow(2), 0.82));
        Knowledge known = check(squaring(-0.9).build(), fact(4, BOX, CORE, clause));
        assertEquals(BOX, known.at(0).box());
        assertEquals(List.of(clause), known.at(0).clauses());
    }

    @Test
    void rejectsAShortenedRoute() {
        assertRejected("land outside", fact(3, BOX, CORE));
    }

    @Test
    void rejectsADroppedCell() {
        assertRejected("land outside", fact(4, BOX, List.of(cut(0), GAP, cut(0.25), GAP, GAP)));
    }

    @Test
    void rejectsABoxThatMissesTheStartOrAStateOnTheWay() {
        assertRejected("leave the box", fact(4, Box.of(new Interval(-0.899, 0.82)), CORE));
        assertRejected("leave the box", fact(4, Box.of(new Interval(-0.9, 0.8099)), CORE));
    }

    @Test
    void rejectsAClauseJustUnderTheTruth() {
        assertRejected("break a clause", fact(4, BOX, CORE, Clause.of(Inequality.atMost(X.pow(2), 0.8099))));
    }

    @Test
    void rejectsAStrictClauseThatIsMetWithEquality() throws UnmetObligation {
        Polynomial excess = X.negate().plus(-0.9);
        check(squaring(-0.9).build(), fact(4, BOX, CORE, Clause.of(new Inequality(excess, false))));
        assertRejected("break a clause", fact(4, BOX, CORE, Clause.of(new Inequality(excess, true))));
    }

    @Test
    void rejectsACellThatRunsAway() {
        assertRejected("leave the box", fact(4, BOX, List.of(cut(0), GAP, cut(1.1), cell(0), GAP)));
    }

    @Test
    void rejectsTheFactOfAnotherSystem() {
        assertRejected("leave the box", squaring(-1.1).build(), fact(4, BOX, CORE));
    }

    @Test
    void landsTheBranchesThatTheRouteLeavesOut() {
        Pps jumping = squaring(-0.9).loop(b -> b.set("x", b.constant(-0.5))).build();
        assertRejected("land outside", jumping, fact(4, BOX, CORE));
    }

    @Test
    void rejectsAnUnlistedLocationThatIsReached() {
        assertRejected("no box", squaring(-0.9).branch(0, 1, b -> {}).build(), fact(4, BOX, CORE));
    }

    @Test
    void rejectsStartsWithAGap() {
        List<Node> starts = List.of(new Node(1, -0.85, List.of()), GAP, cell(4));
        assertRejected(
                "leave out", new CellFact(List.of(0), starts, fact(4, BOX, CORE).places()));
    }

    @Test
    void rejectsAValueThatMayBeNaN() {
        Pps system = squaring(-0.9).loop(b -> b.set("x", b.input("u").times(0))).build();
        assertRejected("leave the box", system, fact(4, BOX, CORE));
    }

    @Test
    void countsRounding() {
        // On the JVM this takes 1.5 to 2.
        Pps absorbing = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.constant(1.5)))
                .loop(b -> b.set("x", b.get("x").plus(1e16).plus(-1e16)))
                .build();
        List<Node> cells = List.of(cut(1.5), GAP, cut(1.5), cell(0), GAP);
        assertRejected("leave the box", absorbing, fact(1, Box.of(new Interval(0, 1.9)), cells));
    }

    @Test
    void rejectsMalformedFacts() {
        List<Place> places = fact(4, BOX, CORE).places();
        assertRejected("cut short", fact(4, BOX, CORE.subList(0, 4)));
        assertRejected("too many nodes", fact(4, BOX, List.of(cell(0), GAP)));
        assertRejected("misses its box", fact(4, BOX, List.of(cut(Double.NaN), GAP, GAP)));
        assertRejected("holds the claimed box", fact(4, Box.of(Interval.symmetric(3)), CORE));
        assertRejected("not followed", fact(4, BOX, CORE, Clause.of(Inequality.atMost(Polynomial.variable(1), 1))));
        assertRejected("different state variables", new CellFact(List.of(0, 0), List.of(cell(4)), places));
        assertRejected("two boxes", new CellFact(List.of(0), List.of(cell(4)), List.of(places.get(0), places.get(0))));
    }

    @Test
    void stopsAnEndlessRouteWhenTheTimeIsUp() {
        int[] readings = {0};
        Knowledge hurried =
                Knowledge.none(squaring(-0.9).build(), Arithmetic.JVM, Work.until(() -> ++readings[0] > 100));
        UnmetObligation stop =
                assertThrows(UnmetObligation.class, () -> hurried.with(fact(Integer.MAX_VALUE, BOX, CORE)));
        assertTrue(stop.getMessage().contains("time"));
    }

    @Test
    void rejectsVariablesAndCutsThatDoNotExist() {
        List<Place> places = fact(4, BOX, CORE).places();
        assertRejected("different state variables", new CellFact(List.of(1), List.of(cell(4)), places));
        assertRejected("different state variables", new CellFact(List.of(-1), List.of(cell(4)), places));
        assertRejected("misses its box", fact(4, BOX, List.of(new Node(1, 0, List.of()), GAP, GAP)));
    }

    @Test
    void refusesAPartitionThatIsTooDeepOnEitherSide() {
        List<Node> lower = new ArrayList<>();
        List<Node> upper = new ArrayList<>(List.of(GAP));
        for (int depth = 0; depth <= Partition.MAX_DEPTH; depth++) {
            lower.add(0, cut(0));
            lower.add(GAP);
            upper.addAll(0, List.of(cut(0), GAP));
        }
        lower.add(GAP);
        assertRejected("too deep", fact(4, BOX, lower));
        assertRejected("too deep", fact(4, BOX, upper));
        assertRejected("land outside", fact(4, BOX, upper.subList(2, upper.size())));
    }

    @Test
    void rejectsARouteThatJoinsBranchesToDifferentLocations() {
        // Joined at location 0, the start at location 1 would never take its step to 9.
        Pps twoStarts = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> {})
                .branch(Branch.ENTRY, 1, b -> {})
                .branch(1, 1, b -> b.set("x", b.constant(9)))
                .build();
        List<Place> places = IntStream.range(0, 2)
                .mapToObj(k -> new Place(k, DOMAIN, BOX, List.of(), List.of(GAP)))
                .toList();
        assertRejected("different locations", twoStarts, new CellFact(List.of(0), List.of(cell(1)), places));
    }
}
