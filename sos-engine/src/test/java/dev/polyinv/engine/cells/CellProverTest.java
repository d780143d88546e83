package dev.polyinv.engine.cells;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.CellFact.Node;
import dev.polyinv.certificate.CellFact.Place;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.loops.LoopText;
import dev.polyinv.engine.loops.Trial;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellProverTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial NORM = X.pow(2).plus(Polynomial.variable(1).pow(2));

    /** The paper's running example. It takes (1, 0) to (1, 1), and no state is further out. */
    private static final String RUNNING = """
            x in [0.9, 1.1]; y in [0, 0.2]
            if x*x + y*y <= 1; x = x*x + y*y*y; y = x*x*x + y*y
            if x*x + y*y > 1; x = 0.5*x*x*x + 0.4*y*y; y = -0.6*x*x + 0.3*y*y
            """;

    private static final String VAN_DER_POL = """
            x in [0.5, 1]; y in [0, 0.5]
            x = x + 0.1*y; y = y + 0.1*((1 - x*x)*y - x)
            """;

    @ParameterizedTest
    @EnumSource(names = {"DOUBLE", "FLOAT"})
    void boundsTheRunningExample(NumberType type) {
        double bound = Trial.bound(new CellProver(), LoopText.parse(type, RUNNING), NORM)
                .bound();
        assertTrue(bound >= 2 && bound <= 2.002, "the bound is " + bound);
    }

    @Test
    void provesNoBoundJustUnderTheTruth() {
        Property property = Property.holds(0, Condition.of(Inequality.atMost(NORM, 1.9999)));
        assertFalse(
                Trial.of(new CellProver(), LoopText.parse(RUNNING), property).isProved());
    }

    @Test
    void findsThePeakOfAChaoticPopulation() {
        // x e^(r(1 - x)) is greatest at x = 1/r.
        double peak = Math.exp(1.8) / 2.8;
        Pps ricker = LoopText.parse("x in [0.1, 2]\nx = x*exp(2.8*(1 - x))");
        double bound = Trial.bound(new CellProver(), ricker, X).bound();
        assertTrue(bound >= peak && bound <= 1.001 * peak, "the bound is " + bound);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // A damped pendulum, and one that is pushed.
                "u in [-1, 1]; v in [-1, 1]\nu = u + 0.02*v; v = v + 0.02*(-v - 9.81*sin(u))",
                "u in [-0.5, 0.5]; v = 0\nd in [-0.3, 0.3]; u = u + 0.05*v; v = v + 0.05*(-1.5*v - 9.81*sin(u) + d)",
                // Newton's square root, and an epidemic whose fixed point is away from the origin.
                "x = 1; a in [0.5, 100]\nx = 0.5*(x + a/x)",
                "s in [0.8, 0.9]; i in [0.05, 0.1]\ns = s + 0.2*(0.05*(1 - s - i) - 0.5*s*i); i = i + 0.2*(0.5*s*i - 0.2*i)",
                // Predators and prey on an invariant circle.
                "x in [0.3, 0.4]; y in [0.5, 0.6]\nx = 3.2*x*(1 - x) - x*y; y = 3.2*x*y",
                // A saturated controller with three variables, and a bang-bang one.
                "x in [-2, 2]; v = 0; i = 0\nx = x + 0.05*v; v = v + 0.05*(max(-1, min(1, -3*x - 2*v - i)) - 0.5*v);"
                        + " i = max(-0.5, min(0.5, i + 0.05*x))",
                "x in [-1, 1]; v = 0\nif x + v > 0; x = x + 0.05*v; v = v - 0.05\nif x + v <= 0; x = x + 0.05*v; v = v + 0.05",
                // A thermostat whose heater lags, with a location for each mode.
                "t in [18, 20]; h = 0\nif t < 22; t = t + 0.05*(h - t + 10); h = h + 0.2*(20 - h)\nfrom 0 to 1; if t >= 22\n"
                        + "from 1 to 1; if t > 18; t = t + 0.05*(h - t + 10); h = h - 0.2*h\nfrom 1 to 0; if t <= 18",
                // Two coupled springs.
                "a in [0, 0.5]; b in [0, 0.5]; c in [0, 0.5]; d in [0, 0.5]\na = a + 0.05*b; c = c + 0.05*d;"
                        + " b = b + 0.05*(-a - 0.5*b - a*a*a + 0.3*(c - a)); d = d + 0.05*(-c - 0.5*d + 0.3*(a - c))"
            })
    void comesWithinATenthOfAPercentOfTheSimulation(String loop) {
        Trial.ranges(new CellProver(), LoopText.parse(loop)).assertWithin(1e-3);
    }

    @Test
    void enclosesALimitCycleAndNeedsItsCellsForThat() throws UnmetObligation {
        Property property = Property.holds(0, Condition.between(-2.3, X, 2.3));
        Trial trial = Trial.of(new CellProver(), LoopText.parse(VAN_DER_POL), property);
        trial.assertWithin(0);
        CellFact fact = (CellFact) Iterables.getLast(trial.attempt().known().facts());
        assertEquals(trial.attempt().known().at(0), trial.before().with(fact).at(0));
        Place place = fact.places().get(0);
        List<Integer> cells = new ArrayList<>();
        for (int i = 0; i < place.cells().size(); i++) {
            if (place.cells().get(i).cut() == Node.CELL) {
                cells.add(i);
            }
        }
        for (int dropped : List.of(cells.get(0), cells.get(cells.size() / 2), Iterables.getLast(cells))) {
            List<Node> fewer = new ArrayList<>(place.cells());
            fewer.set(dropped, new Node(Node.GAP, 0, List.of()));
            Place damaged = new Place(0, place.domain(), place.box(), place.clauses(), fewer);
            assertThrows(
                    UnmetObligation.class,
                    () -> trial.before().with(new CellFact(fact.variables(), fact.starts(), List.of(damaged))));
        }
    }

    @Test
    void provesNoLoopThatDivergesFromStartsThatTheSimulationMisses() {
        Pps system = LoopText.parse("""
                x in [0, 1]
                if x >= 0.7371; if x <= 0.73710000001; x = 3
                x = 0.5*x*x
                """);
        Trial trial = Trial.ranges(new CellProver(), system);
        assertFalse(trial.isProved());
    }
}
