package dev.polyinv.frontend.annotation;

import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.Operation.ABS;
import static dev.polyinv.model.Operation.ADD;
import static dev.polyinv.model.Operation.DIVIDE;
import static dev.polyinv.model.Operation.MAX;
import static dev.polyinv.model.Operation.MULTIPLY;
import static dev.polyinv.model.Operation.NEGATE;
import static dev.polyinv.model.Operation.SQRT;
import static dev.polyinv.model.Operation.SUBTRACT;

import com.google.common.primitives.Ints;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Name;
import dev.polyinv.language.NumberExpression;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Location;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Variable;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Gives a system one more variable, which is at least an expression's exact value wherever both are defined and finite.
 * The branches compute the expression in doubles, and beside it a running bound on the error.
 */
final class Overestimate {
    /** Twice the relative error of one operation. */
    private static final double ROUNDING = 0x1p-52;

    /** These two cover the rounding and the underflow in computing a radius itself. */
    private static final double SLACK = 1.001;

    private static final double UNDERFLOW = 1e-300;
    private static final int EXACT = -1;

    /** The exact value is within the radius of the centre. Both are positions, and the radius may be {@link #EXACT}. */
    private record Ball(int centre, int radius) {}

    private final Branch branch;
    private final TermBinder terms;
    private final List<Instruction> body;

    private Overestimate(Branch branch, TermBinder terms) {
        this.branch = branch;
        this.terms = terms;
        body = new ArrayList<>(branch.body());
    }

    static Pps add(Pps system, Set<Integer> sites, String name, NumberExpression term, TermBinder terms)
            throws ExpressionException {
        List<Branch> branches = new ArrayList<>();
        for (Branch branch : system.branches()) {
            Overestimate writer = new Overestimate(branch, terms);
            int value = sites.contains(branch.to()) ? writer.top(writer.ball(term)) : writer.constant(0);
            branches.add(
                    new Branch(branch.label(), branch.from(), branch.to(), writer.body, plus(branch.results(), value)));
        }
        List<Location> locations = new ArrayList<>(system.locations());
        for (int site : sites) {
            Location old = locations.get(site);
            locations.set(site, new Location(old.name(), old.line(), plus(old.live(), system.dimension())));
        }
        return new Pps(plus(system.variables(), new Variable(name, DOUBLE)), locations, branches);
    }

    private int top(Ball ball) {
        return ball.radius == EXACT ? ball.centre : apply(ADD, ball.centre, rounded(ball.centre, ball.radius).radius);
    }

    private Ball ball(NumberExpression term) throws ExpressionException {
        Quantity value = terms.bind(term);
        if (term instanceof Name || value.variables().isEmpty()) {
            return leaf(value);
        } else if (term instanceof NumberExpression.Reciprocal reciprocal) {
            return quotient(new Ball(constant(1), EXACT), ball(reciprocal.operand()));
        } else if (term instanceof NumberExpression.Power power) {
            Ball base = ball(power.base());
            Ball result = power.exponent() == 0 ? new Ball(constant(1), EXACT) : base;
            for (int k = 1; k < power.exponent(); k++) {
                result = product(result, base);
            }
            return result;
        }
        List<NumberExpression> operands =
                term.operands().stream().map(NumberExpression.class::cast).toList();
        Ball result = ball(operands.get(0));
        for (NumberExpression operand : operands.subList(1, operands.size())) {
            result = term instanceof NumberExpression.Product && operand instanceof NumberExpression.Reciprocal divisor
                    ? quotient(result, ball(divisor.operand()))
                    : combine(term, result, ball(operand));
        }
        if (term instanceof NumberExpression.Root) {
            return root(result);
        }
        return term instanceof NumberExpression.Abs || term instanceof NumberExpression.Negation
                ? new Ball(apply(term instanceof NumberExpression.Abs ? ABS : NEGATE, result.centre), result.radius)
                : result;
    }

    /** |√x - √y| is at most √|x - y|, and at most |x - y| / √y. */
    private Ball root(Ball a) {
        int centre = apply(SQRT, apply(MAX, a.centre, constant(0)));
        return rounded(
                centre, a.radius == EXACT ? EXACT : apply(DIVIDE, a.radius, apply(MAX, centre, apply(SQRT, a.radius))));
    }

    private Ball leaf(Quantity value) {
        if (value.variables().isEmpty()) {
            Rational exact = TermBinder.valueOf(value);
            int centre = constant(exact.approximate());
            return exact.floorDouble() == exact.ceilingDouble() ? new Ball(centre, EXACT) : rounded(centre, EXACT);
        }
        int position = branch.results().get(value.variables().first());
        NumberType type = branch.typeAt(position);
        int centre = type == DOUBLE ? position : apply(Operation.cast(type, DOUBLE), position);
        return type == NumberType.LONG ? rounded(centre, EXACT) : new Ball(centre, EXACT);
    }

    private Ball combine(NumberExpression term, Ball a, Ball b) {
        if (term instanceof NumberExpression.Product) {
            return product(a, b);
        }
        int radius = sum(a.radius, b.radius);
        return rounded(apply(term instanceof NumberExpression.Sum ? ADD : MAX, a.centre, b.centre), radius);
    }

    private Ball product(Ball a, Ball b) {
        return rounded(
                apply(MULTIPLY, a.centre, b.centre),
                sum(sum(scaled(b.radius, a.centre), scaled(a.radius, b.centre)), scaled(a.radius, b.radius)));
    }

    /** The error is at most (ra + |a / b| rb) / (|b| - rb). That isn't finite if the divisor may be zero. */
    private Ball quotient(Ball a, Ball b) {
        int centre = apply(DIVIDE, a.centre, b.centre);
        if (a.radius == EXACT && b.radius == EXACT) {
            return rounded(centre, EXACT);
        }
        int least = apply(ABS, b.centre);
        int above = sum(a.radius, constant(UNDERFLOW));
        if (b.radius != EXACT) {
            least = apply(MAX, apply(SUBTRACT, least, b.radius), constant(0));
            above = sum(above, scaled(b.radius, apply(ADD, apply(ABS, centre), constant(UNDERFLOW))));
        }
        return rounded(centre, apply(DIVIDE, above, least));
    }

    /** Adds the rounding of the centre to what it has inherited. */
    private Ball rounded(int centre, int inherited) {
        int radius = sum(inherited, scaled(constant(ROUNDING), centre));
        return new Ball(centre, apply(ADD, apply(MULTIPLY, radius, constant(SLACK)), constant(UNDERFLOW)));
    }

    private int sum(int a, int b) {
        return a == EXACT ? b : b == EXACT ? a : apply(ADD, a, b);
    }

    private int scaled(int radius, int factor) {
        return radius == EXACT || factor == EXACT ? EXACT : apply(MULTIPLY, radius, apply(ABS, factor));
    }

    private int constant(double value) {
        return write(new Instruction.Constant(DOUBLE, value));
    }

    private int apply(Operation operation, int... operands) {
        return write(new Instruction.Compute(operation, DOUBLE, Ints.asList(operands), 0));
    }

    private int write(Instruction instruction) {
        if (!body.contains(instruction)) {
            body.add(instruction);
        }
        return body.indexOf(instruction);
    }

    private static <T> List<T> plus(List<T> list, T last) {
        List<T> longer = new ArrayList<>(list);
        longer.add(last);
        return longer;
    }
}
