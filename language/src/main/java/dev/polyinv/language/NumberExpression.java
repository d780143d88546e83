package dev.polyinv.language;

import java.math.BigDecimal;
import java.util.List;

/** An expression whose value is a number. Sums and products are flat, so only nesting makes a tree deep. */
public sealed interface NumberExpression extends Expression
        permits Name,
                NumberExpression.Literal,
                NumberExpression.Sum,
                NumberExpression.Product,
                NumberExpression.Negation,
                NumberExpression.Reciprocal,
                NumberExpression.Root,
                NumberExpression.Shift,
                NumberExpression.Power,
                NumberExpression.Abs,
                NumberExpression.Maximum {

    record Literal(BigDecimal value, int position) implements NumberExpression {
        @Override
        public List<NumberExpression> operands() {
            return List.of();
        }
    }

    record Sum(List<NumberExpression> operands, int position) implements NumberExpression {
        public Sum {
            operands = List.copyOf(operands);
        }
    }

    record Product(List<NumberExpression> operands, int position) implements NumberExpression {
        public Product {
            operands = List.copyOf(operands);
        }
    }

    record Negation(NumberExpression operand, int position) implements NumberExpression {
        @Override
        public List<NumberExpression> operands() {
            return List.of(operand);
        }
    }

    /** A square root. */
    record Root(NumberExpression operand, int position) implements NumberExpression {
        @Override
        public List<NumberExpression> operands() {
            return List.of(operand);
        }
    }

    /** Java's shift, of whole constants. */
    record Shift(NumberExpression left, String operator, NumberExpression distance, boolean isLong, int position)
            implements NumberExpression {
        @Override
        public List<NumberExpression> operands() {
            return List.of(left, distance);
        }
    }

    /** One over a divisor. */
    record Reciprocal(NumberExpression operand, int position) implements NumberExpression {
        @Override
        public List<NumberExpression> operands() {
            return List.of(operand);
        }
    }

    /** The exponent is not negative. */
    record Power(NumberExpression base, int exponent, int position) implements NumberExpression {
        @Override
        public List<NumberExpression> operands() {
            return List.of(base);
        }
    }

    record Abs(NumberExpression operand, int position) implements NumberExpression {
        @Override
        public List<NumberExpression> operands() {
            return List.of(operand);
        }
    }

    record Maximum(NumberExpression left, NumberExpression right, int position) implements NumberExpression {
        @Override
        public List<NumberExpression> operands() {
            return List.of(left, right);
        }
    }
}
