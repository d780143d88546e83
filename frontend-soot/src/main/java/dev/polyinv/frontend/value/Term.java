package dev.polyinv.frontend.value;

import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A number, as a function of the state at the start of a path and of the inputs along it. */
public sealed interface Term extends Value {
    NumberType type();

    default List<Term> operands() {
        return List.of();
    }

    static Constant of(int value) {
        return new Constant(NumberType.INT, value);
    }

    static Constant of(long value) {
        return whole(NumberType.LONG, value);
    }

    /** The int or the long with these low bits. */
    static Constant whole(NumberType type, long bits) {
        long value = type == NumberType.INT ? (int) bits : bits;
        return new Constant(type, (double) value, value);
    }

    static Constant of(double value) {
        return new Constant(NumberType.DOUBLE, value);
    }

    /** These terms and all that they are made of, each after its operands. */
    static Set<Term> closure(Collection<? extends Term> roots) {
        return closure(roots, term -> false);
    }

    /** As {@link #closure(Collection)}, without the terms that are known, and what only they lead to. */
    static Set<Term> closure(Collection<? extends Term> roots, Predicate<Term> known) {
        Set<Term> done = new LinkedHashSet<>();
        Predicate<Term> open = term -> !done.contains(term) && !known.test(term);
        Deque<Term> stack = new ArrayDeque<>(roots);
        while (!stack.isEmpty()) {
            Term top = stack.getFirst();
            Optional<Term> next =
                    open.test(top) ? top.operands().stream().filter(open).findFirst() : Optional.empty();
            if (next.isPresent()) {
                stack.push(next.get());
            } else if (open.test(stack.pop())) {
                done.add(top);
            }
        }
        return done;
    }

    /**
     * A number that is known.
     *
     * @param value for a long, the nearest double
     * @param whole the exact value of an int or a long
     */
    record Constant(NumberType type, double value, long whole) implements Term {
        public Constant(NumberType type, double value) {
            this(type, value, (long) value);
        }

        /** A finite one, exactly. */
        public Rational exactly() {
            return type.isWhole() ? Rational.of(whole, 1) : Rational.of(value);
        }

        public Enclosure enclosure() {
            return type == NumberType.LONG ? Enclosure.ofLong(whole) : Enclosure.of(value);
        }
    }

    /** A cell as it is when the path starts. */
    record State(String name, NumberType type) implements Term {}

    /**
     * A value from outside. No path has two of one name.
     *
     * @param range what its type or its source allows, before any assumption
     * @param reason why it is unmodelled, where that is a reason to refuse
     */
    record Input(String name, NumberType type, Source source, Enclosure range, int line, Optional<Reason> reason)
            implements Term {
        /** A reason is slow to hash, and the name tells the inputs of a path apart. */
        @Override
        public int hashCode() {
            return 31 * name.hashCode() + line;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return this == other
                    || (other instanceof Input input
                            && name.equals(input.name)
                            && type == input.type
                            && source == input.source
                            && line == input.line
                            && range.equals(input.range)
                            && reason.equals(input.reason));
        }
    }

    enum Source {
        /** The program can be given every value that the assumptions admit. */
        GIVEN,

        /** A boolean that the world can set either way at any time. */
        FLAG,
        UNMODELLED,
        /** Stands for the values that several paths had where they were merged. */
        MERGED
    }

    /** An operation. {@link Terms} makes each only once, which keeps equality shallow. The line is that of the first. */
    final class Op implements Term {
        private final Operation operation;
        private final NumberType type;
        private final List<Term> operands;
        private final int line;
        private final int hash;

        Op(Operation operation, NumberType type, List<Term> operands, int line) {
            this.operation = operation;
            this.type = type;
            this.operands = List.copyOf(operands);
            this.line = line;
            // Without the rotation, repeated squaring shifts all that tells terms apart out of the hash.
            hash = Integer.rotateLeft(Objects.hash(operation, type, operands) * 0x9E3779B1, 15);
        }

        public Operation operation() {
            return operation;
        }

        @Override
        public NumberType type() {
            return type;
        }

        @Override
        public List<Term> operands() {
            return operands;
        }

        public int line() {
            return line;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return this == other
                    || (other instanceof Op op
                            && hash == op.hash
                            && operation == op.operation
                            && type == op.type
                            && hasOperands(op.operands));
        }

        @SuppressWarnings("ReferenceEquality")
        private boolean hasOperands(List<Term> others) {
            boolean same = operands.size() == others.size();
            for (int k = 0; same && k < others.size(); k++) {
                Term own = operands.get(k);
                same = own instanceof Op ? own == others.get(k) : own.equals(others.get(k));
            }
            return same;
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
