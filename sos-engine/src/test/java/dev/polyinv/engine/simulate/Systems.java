package dev.polyinv.engine.simulate;

import static dev.polyinv.model.Comparison.LESS_OR_EQUAL;
import static dev.polyinv.model.NumberType.DOUBLE;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Systems and shorthands that the simulator's tests share. */
final class Systems {
    static final Polynomial X = Polynomial.variable(0);
    static final Polynomial Y = Polynomial.variable(1);

    private Systems() {}

    static Observation explore(Pps system, Property property) {
        return Simulator.explore(system, property, Simulator.Effort.QUICK, Work.unlimited());
    }

    static Property bounded(Pps system) {
        return Property.bounded(
                0, IntStream.range(0, system.dimension()).boxed().toList());
    }

    static Property atMost(Polynomial value, double limit) {
        return Property.holds(0, Condition.of(Inequality.atMost(value, limit)));
    }

    static Interval range(Pps system, int variable) {
        return explore(system, bounded(system)).real().boxes().get(0).side(variable);
    }

    /** x' = a x + b y + u and y' = x, from rest, with u in [-1, 1]. */
    static PpsBuilder secondOrder(NumberType type, double a, double b) {
        return new PpsBuilder(type, "x", "y").start(p -> {}).loop(p -> {
            p.set("x", p.get("x").times(a).plus(p.get("y").times(b)).plus(p.input("u", -1, 1)));
            p.set("y", p.get("x"));
        });
    }

    /** The switched system of Adjé, Garoche and Magron's paper. */
    static Pps switched() {
        return new PpsBuilder(DOUBLE, "x", "y")
                .start(p -> {
                    p.set("x", p.input("x", -1, 1));
                    p.set("y", p.input("y", -1, 1));
                })
                .loop(p -> {
                    p.guard(p.get("y"), LESS_OR_EQUAL, p.get("x"), true);
                    p.set("x", form(p, 0.687, 0.558, 0, -1e-4));
                    p.set("y", form(p, -0.292, 0.773, 0, 0));
                })
                .loop(p -> {
                    p.guard(p.get("y"), LESS_OR_EQUAL, p.get("x"), false);
                    p.set("x", form(p, 0.369, 0.532, -1e-4, 0));
                    p.set("y", form(p, -1.27, 0.12, 0, -1e-4));
                })
                .build();
    }

    /** a x + b y + c x² + d x y. */
    static Term form(Path p, double a, double b, double c, double d) {
        Term x = p.get("x");
        Term y = p.get("y");
        return x.times(a)
                .plus(y.times(b))
                .plus(x.times(x).times(c))
                .plus(x.times(y).times(d));
    }

    /** The system with one more instruction at the end of a branch. */
    static Pps appending(Pps system, int index, Instruction instruction) {
        Branch old = system.branches().get(index);
        List<Instruction> body = new ArrayList<>(old.body());
        body.add(instruction);
        List<Branch> branches = new ArrayList<>(system.branches());
        branches.set(index, new Branch(old.label(), old.from(), old.to(), body, old.results()));
        return new Pps(system.variables(), system.locations(), branches);
    }
}
