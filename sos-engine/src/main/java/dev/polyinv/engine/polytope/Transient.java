package dev.polyinv.engine.polytope;

import dev.polyinv.certificate.PolytopeFact.Stage;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.cells.Dynamics;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The course of the variables that no input reaches and that converge, such as a Kalman filter's covariance. Each step of it
 * gets a stage of its own, so that the gains of one step aren't taken for those of another.
 */
final class Transient {
    private static final int MAX_STAGES = 100;

    /** How many steps are looked at, to see where the last stage's states stay. */
    private static final int STEPS = 4 * MAX_STAGES;

    /** As shares of a variable's domain: a range that is one value but for rounding, and the room around such a value. */
    private static final double SHARP = 1e-5;

    private static final double ROOM = 1e-4;

    /** A variable whose last quarter of the steps covers more than this share of its domain is not converging. */
    private static final double SETTLED = 1e-2;

    private final List<Integer> variables;
    private final Map<Integer, Box> domains;

    /** For each step, the locations with their states. */
    private final List<Map<Integer, Box>> course = new ArrayList<>();

    private final Set<Integer> sharp;

    Transient(Knowledge known, List<Integer> variables, Map<Integer, Box> domains) {
        this.variables = variables;
        this.domains = domains;
        this.sharp = new TreeSet<>(variables);
        sharp.removeIf(known.system()::isParameter);
        Dynamics dynamics = new Dynamics(known, variables, domains);
        Map<Integer, Box> states = Map.of(Branch.ENTRY, Box.of());
        while (!sharp.isEmpty() && !states.isEmpty() && course.size() < STEPS) {
            states = next(dynamics, states, known.work());
            course.add(states);
            states.forEach((location, box) -> sharp.removeIf(k -> !isWithin(SHARP, k, location, box)));
        }
        tail(course.size() - STEPS / 4)
                .forEach((location, box) -> sharp.removeIf(k -> !isWithin(SETTLED, k, location, box)));
        Map<Integer, Box> whole = tail(0);
        sharp.removeIf(
                k -> whole.entrySet().stream().allMatch(each -> isWithin(ROOM, k, each.getKey(), each.getValue())));
    }

    private Map<Integer, Box> next(Dynamics dynamics, Map<Integer, Box> states, Work work) {
        Map<Integer, Box> next = new TreeMap<>();
        states.forEach((location, box) -> {
            Box root = dynamics.root(location);
            Box from = Box.of(
                    root.dimension(),
                    k -> k < box.dimension() && sharp.contains(variables.get(k))
                            ? Interval.point(box.side(k).midpoint())
                            : root.side(k));
            work.spend(dynamics.cost(location, root.dimension()));
            dynamics.first(location, from)
                    .forEach(image ->
                            next.merge(image.piece().location(), image.piece().hull(), Box::hull));
        });
        return next;
    }

    private boolean isWithin(double share, int variable, int location, Box box) {
        int k = variables.indexOf(variable);
        return box.side(k).width() <= share * domain(location).side(k).width();
    }

    private Box domain(int location) {
        return Objects.requireNonNull(domains.get(location));
    }

    private Map<Integer, Box> tail(int first) {
        Map<Integer, Box> tail = new TreeMap<>();
        course.stream()
                .skip(Math.max(0, first))
                .forEach(states -> states.forEach((location, box) -> tail.merge(location, box, Box::hull)));
        return tail;
    }

    boolean converges(int variable) {
        return sharp.contains(variable);
    }

    /** For each location, a stage for each step until the variables have come to rest, and one for all that follow. */
    Map<Integer, List<Stage>> stages(List<Integer> followed) {
        int count = 1;
        while (count < Math.min(MAX_STAGES, course.size()) && !restsFrom(count - 1)) {
            count++;
        }
        Map<Integer, List<Stage>> stages = new TreeMap<>();
        for (int step = 0; step < count; step++) {
            Map<Integer, Box> states = step < count - 1 ? course.get(step) : tail(step);
            for (int location : domains.keySet()) {
                Box domain =
                        Box.of(followed.size(), k -> side(followed.get(k), domain(location), states.get(location)));
                stages.computeIfAbsent(location, unused -> new ArrayList<>()).add(new Stage(domain, List.of()));
            }
        }
        return stages;
    }

    private boolean restsFrom(int step) {
        return sharp.isEmpty()
                || tail(step).entrySet().stream()
                        .allMatch(each ->
                                sharp.stream().allMatch(k -> isWithin(ROOM, k, each.getKey(), each.getValue())));
    }

    private Interval side(int variable, Box domain, @Nullable Box states) {
        Interval side = domain.side(variables.indexOf(variable));
        if (states == null || !sharp.contains(variable)) {
            return side;
        }
        Interval reached = states.side(variables.indexOf(variable));
        return reached.widen(ROOM * side.width() + reached.width());
    }
}
