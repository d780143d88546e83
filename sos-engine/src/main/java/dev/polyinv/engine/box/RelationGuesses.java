package dev.polyinv.engine.box;

import dev.polyinv.certificate.SplitFact.Claim;
import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Guesses relations that a quotient or a difference may depend on, from the code and from what simulation reached. */
final class RelationGuesses {
    /** Room for a float's rounding, well within the 0.1% that a bound aims at. */
    private static final double ROOM = 1e-4;

    /** A guess is tested on this many states, in exact arithmetic. The extreme ones come first. */
    private static final int SAMPLES = 64;

    /** Past this count, the rounding of a sum of squares outweighs the room. */
    private static final double MAX_COUNT = 0x1p36;

    private static final int MAX_COORDINATES = 4;

    /** How many operations are looked through for a root. */
    private static final int DEPTH = 4;

    private final Knowledge known;
    private final Observation seen;

    private RelationGuesses(Knowledge known, Observation seen) {
        this.known = known;
        this.seen = seen;
    }

    /** Those that hold in the simulated states of a location, and that its box doesn't give. */
    static Set<Claim> of(Knowledge known, Observation seen) {
        RelationGuesses guesses = new RelationGuesses(known, seen);
        Set<Claim> claims = new LinkedHashSet<>();
        for (int location = 0; location < known.system().locations().size(); location++) {
            if (!known.at(location).isEmpty() && seen.modelled().boxes().containsKey(location)) {
                for (Clause clause : guesses.at(location)) {
                    if (guesses.samples(location).stream().allMatch(clause::holdsAt)
                            && !known.at(location).plainlyImplies(clause)) {
                        claims.add(new Claim(location, clause));
                    }
                }
            }
        }
        return claims;
    }

    private Set<Clause> at(int location) {
        Set<Set<Integer>> vectors = new LinkedHashSet<>();
        Set<Clause> clauses = new LinkedHashSet<>();
        for (Branch branch : known.system().branches()) {
            vectors.addAll(vectors(branch));
            addOrders(branch, known.at(location).box(), clauses);
            addMoments(branch, location, clauses);
        }
        vectors.forEach(vector -> addLength(vector, location, clauses));
        return clauses;
    }

    private List<double[]> samples(int location) {
        return seen.samples().getOrDefault(location, List.of()).stream()
                .limit(SAMPLES)
                .map(state -> state.toArray())
                .toList();
    }

    /** Orders such as {@code hits <= calls} or {@code last <= now}, between variables that are subtracted or divided. */
    private static void addOrders(Branch branch, Box box, Set<Clause> clauses) {
        for (Instruction instruction : branch.body()) {
            if (instruction instanceof Compute compute
                    && (compute.operation().wrapping() == Operation.SUBTRACT
                            || compute.operation() == Operation.DIVIDE)) {
                for (int a : Holders.of(branch, compute.operands().get(0)).toArray()) {
                    for (int b : Holders.of(branch, compute.operands().get(1)).toArray()) {
                        Polynomial difference = Polynomial.variable(a).minus(Polynomial.variable(b));
                        if (a != b && box.bounds(difference.variables())) {
                            clauses.add(Clause.of(Inequality.atMostZero(difference)));
                            clauses.add(Clause.of(Inequality.atMostZero(difference.negate())));
                        }
                    }
                }
            }
        }
    }

    /** The sets of variables whose new values are scaled by one root. */
    private static List<Set<Integer>> vectors(Branch branch) {
        Map<Integer, Set<Integer>> byScale = new TreeMap<>();
        for (int k = 0; k < branch.results().size(); k++) {
            for (int operand : branch.body().get(branch.results().get(k)).operands()) {
                if (hasRoot(branch, operand, DEPTH)) {
                    byScale.computeIfAbsent(operand, unused -> new LinkedHashSet<>())
                            .add(k);
                }
            }
        }
        return byScale.values().stream()
                .filter(vector -> vector.size() > 1 && vector.size() <= MAX_COORDINATES)
                .toList();
    }

    private static boolean hasRoot(Branch branch, int position, int depth) {
        return depth > 0
                && branch.body().get(position) instanceof Compute compute
                && (compute.operation() == Operation.SQRT
                        || compute.operation() == Operation.HYPOT
                        || compute.operands().stream().anyMatch(k -> hasRoot(branch, k, depth - 1)));
    }

    /** The range of a vector's squared length. */
    private void addLength(Set<Integer> vector, int location, Set<Clause> clauses) {
        Polynomial square =
                vector.stream().map(k -> Polynomial.variable(k).pow(2)).reduce(Polynomial.ZERO, Polynomial::plus);
        DoubleSummaryStatistics reached = samples(location).stream()
                .mapToDouble(state ->
                        vector.stream().mapToDouble(k -> state[k] * state[k]).sum())
                .summaryStatistics();
        if (Double.isFinite(reached.getMax() * (1 + ROOM))) {
            clauses.add(Clause.of(Inequality.atMost(square, reached.getMax() * (1 + ROOM))));
            clauses.add(Clause.of(Inequality.atLeast(square, reached.getMin() * (1 - ROOM))));
        }
    }

    /** Welford's sums: for each mean that moves by a quotient of a count, each other variable that is added to. */
    private void addMoments(Branch branch, int location, Set<Clause> clauses) {
        Box box = known.at(location).box();
        for (int mean = 0; mean < box.dimension(); mean++) {
            for (int step : addedTo(branch, mean)) {
                if (branch.body().get(step) instanceof Compute compute && compute.operation() == Operation.DIVIDE) {
                    for (int count :
                            Holders.of(branch, compute.operands().get(1)).toArray()) {
                        for (int squares = 0; squares < box.dimension(); squares++) {
                            if (squares != mean
                                    && squares != count
                                    && box.side(count).hi() <= MAX_COUNT
                                    && !addedTo(branch, squares).isEmpty()) {
                                clauses.addAll(moments(count, mean, squares, location));
                            }
                        }
                    }
                }
            }
        }
    }

    /** If n numbers are within r of c, their squared deviations from their mean m add up to n r² - n (m - c)² at most. */
    private List<Clause> moments(int count, int mean, int squares, int location) {
        Interval reached = seen.modelled()
                .boxes()
                .getOrDefault(location, Box.entire(known.system().dimension()))
                .side(mean);
        List<Clause> clauses = new ArrayList<>();
        if (Double.isFinite(Math.pow(2 * reached.magnitude(), 2))) {
            Polynomial n = Polynomial.variable(count);
            Polynomial offset = Polynomial.variable(mean).plus(-reached.midpoint());
            double radius = reached.radius() * (1 + ROOM);
            for (Inequality each : List.of(
                    Inequality.atMost(offset, radius),
                    Inequality.atLeast(offset, -radius),
                    Inequality.atLeast(Polynomial.variable(squares), 0),
                    Inequality.atMostZero(Polynomial.variable(squares)
                            .plus(n.times(offset.pow(2).plus(-radius * radius)))))) {
                clauses.add(
                        isNaNWhileEmpty(mean) || isNaNWhileEmpty(squares)
                                ? Clause.of(Inequality.atMost(n, 0), each)
                                : Clause.of(each));
            }
        }
        return clauses;
    }

    private boolean isNaNWhileEmpty(int variable) {
        return known.system().branches().stream()
                .anyMatch(branch -> branch.body().get(branch.results().get(variable)) instanceof Constant constant
                        && Double.isNaN(constant.value()));
    }

    /** The positions of the sum's operands, if a floating-point variable's new value is a sum of the old one and another. */
    private static List<Integer> addedTo(Branch branch, int variable) {
        return branch.body().get(branch.results().get(variable)) instanceof Compute sum
                        && sum.operation() == Operation.ADD
                        && !sum.type().isWhole()
                        && sum.operands().stream()
                                .anyMatch(k -> branch.body().get(k) instanceof Load load && load.variable() == variable)
                ? sum.operands()
                : List.of();
    }
}
