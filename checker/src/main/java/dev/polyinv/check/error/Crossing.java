package dev.polyinv.check.error;

import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What two branches have to do with each other where rounding flips a test. All is about the twin's exact values, as
 * polynomials in the nodes that are no sums or products. The two sides of a flipped test differ by a small <em>gap</em>.
 * Dividing by the gaps splits the difference of the results into multiples of them, and a rest. The rest is zero if the
 * code is continuous there, as a clamp is, and else it is the jump.
 */
final class Crossing {
    /** A larger polynomial is left as a node. */
    private static final int MAX_TERMS = 48;

    private static final int MAX_DEGREE = 8;

    /** Each gap doubles the cases. Further flips count as jumps. */
    private static final int MAX_GAPS = 6;

    /** A division may stop anywhere, and still gives an identity. */
    private static final int MAX_REDUCTIONS = 512;

    /** The sum of each quotient times its gap, and the rest. Quotients past the list are zero. */
    record Division(List<Polynomial> quotients, Polynomial rest) {}

    /** Node {@code low} is at most node {@code high}. The excess is the first less the second. */
    record Order(int low, int high, Division excess) {}

    /**
     * With g the gap, the run has {@code Σ q g_e + g + (d_low - d_high) <= 0}, and the twin has {@code Σ q' g_e - g <= 0}.
     * Both sums are over earlier gaps, and d is a node's difference. So g lies between those two limits.
     */
    record Gap(Order run, Order twin) {}

    /** A variable past the nodes: the slope of an operation in one operand, between two nodes that apply it. */
    record Bridge(int node, int other, int operand) {}

    final List<Gap> gaps = new ArrayList<>();
    final List<Bridge> bridges = new ArrayList<>();

    /** What the guards say of the JVM's values, and of the twin's. */
    final List<Order> ofRun;

    final List<Order> ofTwin;

    /** For each state variable, the result of the run's branch less that of the twin's. */
    final List<Division> results;

    private final Pair pair;
    private final List<Polynomial> forms = new ArrayList<>();

    Crossing(Pair pair) {
        this.pair = pair;
        List<Guard> guards = pair.run.body().stream()
                .filter(Guard.class::isInstance)
                .map(Guard.class::cast)
                .toList();
        expand(pair.run.body().size() - 1);
        for (Guard guard : pair.twinGuards) {
            expand(Math.max(guard.left(), guard.right()));
            for (Order twin : orders(List.of(guard))) {
                Polynomial gap = twin.excess.rest.negate();
                if (!gap.isConstant() && gaps.size() < MAX_GAPS) {
                    orders(guards).stream()
                            .filter(run -> run.excess.rest.equals(gap))
                            .findFirst()
                            .ifPresent(run -> gaps.add(new Gap(run, twin)));
                }
            }
        }
        expand(pair.nodes.size() - 1);
        ofRun = orders(guards);
        ofTwin = orders(pair.twinGuards);
        results = IntStream.range(0, pair.run.results().size())
                .mapToObj(k -> divide(difference(pair.result(k), pair.twinResult(k))))
                .toList();
    }

    /** Each holds if the values are numbers. */
    private List<Order> orders(List<Guard> guards) {
        List<Order> orders = new ArrayList<>();
        for (Guard guard : guards) {
            if (guard.outcome()) {
                orders.add(order(guard.left(), guard.right()));
            }
            if (guard.outcome() == (guard.comparison() == Comparison.EQUAL)) {
                orders.add(order(guard.right(), guard.left()));
            }
        }
        return orders;
    }

    private Order order(int low, int high) {
        return new Order(low, high, divide(difference(low, high)));
    }

    private Polynomial difference(int a, int b) {
        return forms.get(a).minus(forms.get(b));
    }

    private void expand(int last) {
        for (int node = forms.size(); node <= last; node++) {
            int here = node;
            forms.add(polynomial(pair.nodes.get(node))
                    .or(() -> bridged(here))
                    .filter(form -> form.terms().size() <= MAX_TERMS && form.degree() <= MAX_DEGREE)
                    .orElse(Polynomial.variable(node)));
        }
    }

    private Optional<Polynomial> polynomial(Instruction node) {
        if (node instanceof Constant constant && Double.isFinite(constant.value())) {
            return Optional.of(Polynomial.constant(constant.value()));
        }
        return node instanceof Compute compute ? polynomial(compute, forms) : Optional.empty();
    }

    /** The real function of a floating-point operation, if it is a polynomial in the forms of its operands. */
    static Optional<Polynomial> polynomial(Compute compute, List<Polynomial> forms) {
        if (compute.type().isWhole()) {
            return Optional.empty();
        }
        List<Polynomial> x = compute.operands().stream().map(forms::get).toList();
        return Optional.ofNullable(
                switch (compute.operation()) {
                    case ADD -> x.get(0).plus(x.get(1));
                    case SUBTRACT -> x.get(0).minus(x.get(1));
                    case MULTIPLY -> x.get(0).times(x.get(1));
                    case FMA -> x.get(0).times(x.get(1)).plus(x.get(2));
                    case NEGATE -> x.get(0).negate();
                    case CONVERT, FROM_LONG -> x.get(0);
                    case DIVIDE ->
                        x.get(1).isConstant() && x.get(1).constantTerm().signum() != 0
                                ? x.get(0).times(Rational.ONE.dividedBy(x.get(1).constantTerm()))
                                : null;
                    default -> null;
                });
    }

    /** A node of the twin's, by one of the run's that has the same operands but for multiples of the gaps. */
    private Optional<Polynomial> bridged(int node) {
        if (pair.isRun(node) || !(pair.nodes.get(node) instanceof Compute compute)) {
            return Optional.empty();
        }
        Operation operation = compute.operation();
        for (int other = 0; pair.isRun(other); other++) {
            if (pair.nodes.get(other) instanceof Compute like
                    && like.operation() == operation
                    && like.type() == compute.type()) {
                List<Polynomial> moves = IntStream.range(0, operation.arity())
                        .mapToObj(j -> difference(
                                compute.operands().get(j), like.operands().get(j)))
                        .toList();
                if (moves.stream().allMatch(move -> divide(move).rest.equals(Polynomial.ZERO))) {
                    Polynomial form = forms.get(other);
                    for (int j = 0; j < moves.size(); j++) {
                        form = form.plus(moves.get(j).times(Polynomial.variable(pair.nodes.size() + bridges.size())));
                        bridges.add(new Bridge(node, other, j));
                    }
                    return Optional.of(form);
                }
            }
        }
        return Optional.empty();
    }

    private Division divide(Polynomial dividend) {
        List<Polynomial> quotients = new ArrayList<>(Collections.nCopies(gaps.size(), Polynomial.ZERO));
        Polynomial rest = dividend;
        int reductions = 0;
        for (int j = 0; j < gaps.size() && reductions < MAX_REDUCTIONS; j++) {
            Polynomial gap = gaps.get(j).run.excess.rest;
            Optional<Polynomial> quotient = rest.leadingQuotient(gap);
            if (quotient.isPresent()) {
                quotients.set(j, quotients.get(j).plus(quotient.get()));
                rest = rest.minus(quotient.get().times(gap));
                reductions++;
                j = -1;
            }
        }
        return new Division(quotients, rest);
    }
}
