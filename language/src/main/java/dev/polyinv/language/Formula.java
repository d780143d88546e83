package dev.polyinv.language;

import java.util.List;

/** An expression that is true or false. */
public sealed interface Formula extends Expression {
    /** {@code a > b} is read as {@code b < a}, and {@code a != b} as {@code !(a == b)}. */
    enum Relation {
        LESS,
        AT_MOST,
        EQUAL
    }

    record Comparison(NumberExpression left, Relation relation, NumberExpression right, int position)
            implements Formula {
        @Override
        public List<NumberExpression> operands() {
            return List.of(left, right);
        }
    }

    /** A name that stands alone, and so must be a boolean. */
    record Flag(Name name) implements Formula {
        @Override
        public int position() {
            return name.position();
        }

        @Override
        public List<Name> operands() {
            return List.of(name);
        }
    }

    record Not(Formula operand, int position) implements Formula {
        @Override
        public List<Formula> operands() {
            return List.of(operand);
        }
    }

    /** Also a chain of comparisons. */
    record And(List<Formula> operands, int position) implements Formula {
        public And {
            operands = List.copyOf(operands);
        }
    }

    record Or(List<Formula> operands, int position) implements Formula {
        public Or {
            operands = List.copyOf(operands);
        }
    }
}
