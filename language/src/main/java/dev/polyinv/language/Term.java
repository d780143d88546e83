package dev.polyinv.language;

import java.math.BigDecimal;
import java.util.List;

/** An expression whose value is a number. Sums and products are flat, so only nesting makes a tree deep. */
public sealed interface Term extends Expression
        permits Name,
                Term.Literal,
                Term.Sum,
                Term.Product,
                Term.Negation,
                Term.Reciprocal,
                Term.Root,
                Term.Shift,
                Term.Power,
                Term.Abs,
                Term.Maximum {

    record Literal(BigDecimal value, int position) implements Term {
        @Override
        public List<Term> operands() {
            return List.of();
        }
    }

    record Sum(List<Term> operands, int position) implements Term {
        public Sum {
            operands = List.copyOf(operands);
        }
    }

    record Product(List<Term> operands, int position) implements Term {
        public Product {
            operands = List.copyOf(operands);
        }
    }

    record Negation(Term operand, int position) implements Term {
        @Override
        public List<Term> operands() {
            return List.of(operand);
        }
    }

    /** A square root. */
    record Root(Term operand, int position) implements Term {
        @Override
        public List<Term> operands() {
            return List.of(operand);
        }
    }

    /** Java's shift, of whole constants. */
    record Shift(Term left, String operator, Term distance, boolean isLong, int position) implements Term {
        @Override
        public List<Term> operands() {
            return List.of(left, distance);
        }
    }

    /** One over a divisor. */
    record Reciprocal(Term operand, int position) implements Term {
        @Override
        public List<Term> operands() {
            return List.of(operand);
        }
    }

    /** The exponent is not negative. */
    record Power(Term base, int exponent, int position) implements Term {
        @Override
        public List<Term> operands() {
            return List.of(base);
        }
    }

    record Abs(Term operand, int position) implements Term {
        @Override
        public List<Term> operands() {
            return List.of(operand);
        }
    }

    record Maximum(Term left, Term right, int position) implements Term {
        @Override
        public List<Term> operands() {
            return List.of(left, right);
        }
    }
}
