package dev.polyinv.model;

import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Builds a system in code. All variables have one type, and locations are numbered from 0.
 *
 * <pre>{@code
 * Pps smoother = new PpsBuilder(NumberType.DOUBLE, "y")
 *         .start(b -> b.set("y", b.constant(0)))
 *         .loop(b -> b.set("y", b.get("y").times(0.9).plus(b.input("u", -1, 1).times(0.1))))
 *         .build();
 * }</pre>
 */
public final class PpsBuilder {
    private final NumberType type;
    private final List<String> names;
    private final List<Branch> branches = new ArrayList<>();

    public PpsBuilder(NumberType type, String... names) {
        this.type = type;
        this.names = List.of(names);
    }

    /** Adds initial states at location 0. Variables that it doesn't set start at zero. */
    public PpsBuilder start(Consumer<Path> program) {
        return branch(Branch.ENTRY, 0, program);
    }

    /** Adds a branch from location 0 to itself. Variables that it doesn't set keep their values. */
    public PpsBuilder loop(Consumer<Path> program) {
        return branch(0, 0, program);
    }

    public PpsBuilder branch(int from, int to, Consumer<Path> program) {
        Path path = new Path(from == Branch.ENTRY);
        program.accept(path);
        List<Integer> results = names.stream()
                .map(name -> (path.updates.containsKey(name) ? path.updates.get(name) : path.get(name)).position)
                .toList();
        branches.add(new Branch("", from, to, path.body, results));
        return this;
    }

    public Pps build() {
        List<Integer> all = IntStream.range(0, names.size()).boxed().toList();
        int last = branches.stream()
                .mapToInt(branch -> Math.max(branch.from(), branch.to()))
                .max()
                .orElse(0);
        return new Pps(
                names.stream().map(name -> new Variable(name, type)).toList(),
                IntStream.rangeClosed(0, last)
                        .mapToObj(index -> new Location("location " + index, 0, all))
                        .toList(),
                branches);
    }

    /** The program of one branch. Its updates are simultaneous. */
    public final class Path {
        private final boolean entry;
        private final List<Instruction> body = new ArrayList<>();
        private final Map<String, Term> loaded = new HashMap<>();
        private final Map<String, Term> updates = new HashMap<>();

        private Path(boolean entry) {
            this.entry = entry;
        }

        /** A variable's value when the branch starts. */
        public Term get(String name) {
            int variable = indexOf(name);
            return loaded.computeIfAbsent(name, unused -> entry ? constant(0) : add(new Load(variable, type)));
        }

        public void set(String name, Term value) {
            updates.put(names.get(indexOf(name)), value);
        }

        /** The value of the system's type that is nearest to this one. */
        public Term constant(double value) {
            return add(new Constant(type, type.cast(value)));
        }

        /** Any value, even NaN. */
        public Term input(String name) {
            return add(new Input(name, type, true, 0));
        }

        public Term input(String name, double lo, double hi) {
            Term input = input(name);
            assume(Condition.between(lo, input.exactly(), hi));
            return input;
        }

        /** Assumes a condition on the {@linkplain Term#exactly exact values} of terms. */
        public void assume(Condition condition) {
            body.add(new Assume(condition));
        }

        public void guard(Term left, Comparison comparison, Term right, boolean outcome) {
            body.add(new Guard(comparison, left.position, right.position, outcome, 0));
        }

        public Term apply(Operation operation, Term... operands) {
            return add(new Compute(
                    operation,
                    type,
                    Arrays.stream(operands).map(term -> term.position).toList(),
                    0));
        }

        private Term add(Instruction instruction) {
            body.add(instruction);
            return new Term(this, body.size() - 1);
        }

        private int indexOf(String name) {
            if (!names.contains(name)) {
                throw new IllegalArgumentException("there is no variable " + name + "; the variables are " + names);
            }
            return names.indexOf(name);
        }
    }

    /** A value that a branch computes, with the JVM's rounding. */
    public static final class Term {
        private final Path path;
        private final int position;

        private Term(Path path, int position) {
            this.path = path;
            this.position = position;
        }

        public Term plus(Term other) {
            return path.apply(Operation.ADD, this, other);
        }

        public Term plus(double constant) {
            return plus(path.constant(constant));
        }

        public Term minus(Term other) {
            return path.apply(Operation.SUBTRACT, this, other);
        }

        public Term times(Term other) {
            return path.apply(Operation.MULTIPLY, this, other);
        }

        public Term times(double constant) {
            return times(path.constant(constant));
        }

        public Term dividedBy(Term other) {
            return path.apply(Operation.DIVIDE, this, other);
        }

        /** This value as a variable of an assumption. */
        public Polynomial exactly() {
            return Polynomial.variable(position);
        }
    }
}
