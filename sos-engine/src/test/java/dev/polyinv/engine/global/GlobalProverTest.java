package dev.polyinv.engine.global;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class GlobalProverTest {
    private static final Polynomial X = Polynomial.variable(0);

    private static Property squaredNorm(int dimension) {
        Polynomial sum = Polynomial.ZERO;
        for (int k = 0; k < dimension; k++) {
            sum = sum.plus(Polynomial.variable(k).pow(2));
        }
        return Property.bound(0, Quantity.of(sum));
    }

    private static Task task(Pps system, Property property, int degree) {
        return new Task(
                property,
                List.of(),
                Simulator.explore(system, property, Simulator.Effort.QUICK, Work.unlimited()),
                new Settings(Arithmetic.JVM, Settings.Strategy.SOS, Settings.Program.GLOBAL, degree, 0),
                Work.unlimited(),
                Progress.SILENT);
    }

    private static Attempt attempt(Pps system, Task task) {
        return new GlobalProver().attempt(task, Knowledge.none(system, Arithmetic.JVM, Work.unlimited()));
    }

    private static double estimate(Pps system, Property property, int degree) {
        return attempt(system, task(system, property, degree)).estimate().orElseThrow();
    }

    private static Pps switched() {
        return new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(p -> {
                    p.set("x", p.input("x", -1, 1));
                    p.set("y", p.input("y", -1, 1));
                })
                .loop(p -> {
                    Term x = p.get("x");
                    Term y = p.get("y");
                    p.guard(y, Comparison.LESS_OR_EQUAL, x, true);
                    p.set(
                            "x",
                            x.times(0.687).plus(y.times(0.558)).minus(x.times(y).times(1e-4)));
                    p.set("y", x.times(-0.292).plus(y.times(0.773)));
                })
                .loop(p -> {
                    Term x = p.get("x");
                    Term y = p.get("y");
                    p.guard(y, Comparison.LESS_OR_EQUAL, x, false);
                    p.set(
                            "x",
                            x.times(0.369).plus(y.times(0.532)).minus(x.times(x).times(1e-4)));
                    p.set(
                            "y",
                            x.times(-1.27).plus(y.times(0.12)).minus(x.times(y).times(1e-4)));
                })
                .build();
    }

    private static Pps threeVariables() {
        return new PpsBuilder(NumberType.DOUBLE, "x", "y", "z")
                .start(p -> {
                    p.set("x", p.input("x", 0.9, 1.1));
                    p.set("y", p.input("y", 0, 0.2));
                    p.set("z", p.input("z", 0, 0.2));
                })
                .loop(p -> {
                    inUnitBall(p, true);
                    p.set("x", square(p, "x", 0.2).plus(p.get("y").times(0.35)).minus(square(p, "z", 0.125)));
                    p.set("y", p.get("x").times(0.325).plus(square(p, "z", 0.125)));
                    p.set("z", p.get("y").times(0.35).plus(square(p, "z", 0.2)));
                })
                .loop(p -> {
                    inUnitBall(p, false);
                    p.set("x", p.get("x").times(0.125).plus(square(p, "y", 0.1)));
                    p.set("y", square(p, "y", -0.15).plus(square(p, "z", 0.075)));
                    p.set("z", p.get("z").times(0.125).plus(square(p, "x", 0.1)));
                })
                .build();
    }

    private static void inUnitBall(Path p, boolean inside) {
        Term norm = square(p, "x", 1).plus(square(p, "y", 1)).plus(square(p, "z", 1));
        p.guard(norm, Comparison.LESS_OR_EQUAL, p.constant(1), inside);
    }

    private static Term square(Path p, String name, double factor) {
        return p.get(name).times(p.get(name)).times(factor);
    }

    @Test
    void agreesWithOtherSolversOnTheThreeVariableSystem() {
        assertEquals(1.290, estimate(threeVariables(), squaredNorm(3), 6), 5e-4);
    }

    @Test
    void agreesWithOtherSolversOnTheSwitchedSystemAndProvesIt() {
        Task task = task(switched(), squaredNorm(2), 6);
        Attempt attempt = attempt(switched(), task);
        assertEquals(2.833, attempt.estimate().orElseThrow(), 5e-4);
        double bound = task.prove(attempt.known()).orElseThrow().bound().orElseThrow();
        assertTrue(bound >= 2.83296 && bound < 2.835, "bound " + bound);
    }

    /** Over the reals x never changes, so the program gives 1.5. On the JVM, 1.5 becomes 2. */
    @Test
    void aValueThatRoundingBreaksStaysAnEstimate() {
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(p -> p.set("x", p.input("x", 0, 1.5)))
                .loop(p -> p.set("x", p.get("x").plus(1e16).plus(-1e16)))
                .build();
        Task task = task(system, Property.bound(0, Quantity.of(X)), 4);
        Attempt attempt = attempt(system, task);
        assertEquals(1.5, attempt.estimate().orElseThrow(), 1e-3);
        assertTrue(task.prove(attempt.known()).isEmpty());
    }

    /** Without the guard, the doubling would leave no solution. From 1/2, the state visits 1 and stays there. */
    @Test
    void keepsAGuardThatIsOnlyALimitOnOneVariable() {
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(p -> p.set("x", p.input("x", 0, 0.5)))
                .loop(p -> {
                    p.guard(p.constant(0), Comparison.LESS_OR_EQUAL, p.get("x"), true);
                    p.guard(p.get("x"), Comparison.LESS_OR_EQUAL, p.constant(0.5), true);
                    p.set("x", p.get("x").times(2));
                })
                .build();
        double bound = estimate(system, Property.bound(0, Quantity.of(X)), 6);
        assertTrue(bound > 0.999 && bound < 5, "bound " + bound);
    }

    @Test
    void declinesAnUpdateThatIsNotDefinedEverywhere() {
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(p -> p.set("x", p.input("x", 1, 2)))
                .loop(p -> p.set("x", p.constant(1).dividedBy(p.get("x"))))
                .build();
        Attempt attempt = attempt(system, task(system, squaredNorm(1), 4));
        assertTrue(attempt.estimate().isEmpty());
        assertTrue(attempt.note().contains("defined for all real states"));
    }
}
