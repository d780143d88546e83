package dev.polyinv.analyzer.report;

import static java.util.stream.Collectors.joining;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A branch in the paper's form: guards and polynomial updates, over the reals. A value that is no polynomial, or too long
 * a one, gets a name of its own. This is for reading only; no proof rests on it.
 *
 * @param inputs the type and name of each input
 * @param definitions such as {@code t1 = sin(x)}
 * @param guards the branch's region, assumptions included
 * @param updates such as {@code x' = 0.5*x + u}, for the variables that change
 */
public record BranchText(List<String> inputs, List<String> definitions, List<String> guards, List<String> updates) {
    /** A product with more terms is easier to read as a product. */
    private static final int MAX_TERMS = 40;

    /** Keeps repeated squaring from making exact coefficients of any size. */
    private static final int MAX_DEGREE = 32;

    public static BranchText of(Pps system, Branch branch) {
        return new Reader(system, branch).read();
    }

    private static final class Reader {
        private final Pps system;
        private final Branch branch;
        private final List<String> names = new ArrayList<>();
        private final List<Polynomial> values = new ArrayList<>();
        private final List<String> inputs = new ArrayList<>();
        private final List<String> definitions = new ArrayList<>();
        private final List<String> guards = new ArrayList<>();

        Reader(Pps system, Branch branch) {
            this.system = system;
            this.branch = branch;
            system.variables().forEach(variable -> names.add(variable.name()));
        }

        BranchText read() {
            for (Instruction instruction : branch.body()) {
                if (instruction instanceof Instruction.Value value) {
                    values.add(valueOf(value));
                } else {
                    guards.addAll(conditionsOf(instruction));
                    values.add(Polynomial.ZERO);
                }
            }
            List<String> updates = system.locations().get(branch.to()).live().stream()
                    .filter(k -> !format(values.get(branch.results().get(k))).equals(system.name(k)))
                    .map(k -> system.name(k)
                            + (branch.isEntry() ? " = " : "' = ")
                            + format(values.get(branch.results().get(k))))
                    .toList();
            return new BranchText(List.copyOf(inputs), List.copyOf(definitions), List.copyOf(guards), updates);
        }

        private Polynomial valueOf(Instruction.Value value) {
            if (value instanceof Instruction.Load load) {
                return Polynomial.variable(load.variable());
            }
            if (value instanceof Instruction.Constant constant) {
                return Double.isFinite(constant.value())
                        ? Polynomial.constant(constant.value())
                        : named(Double.toString(constant.value()));
            }
            if (value instanceof Instruction.Input input) {
                inputs.add(input.type() + " " + input.name());
                return named(input.name());
            }
            Instruction.Compute compute = (Instruction.Compute) value;
            List<Polynomial> operands =
                    compute.operands().stream().map(values::get).toList();
            return expand(compute, operands).orElseGet(() -> define(call(compute, operands)));
        }

        private Optional<Polynomial> expand(Instruction.Compute compute, List<Polynomial> operands) {
            Polynomial a = operands.get(0);
            Polynomial b = operands.get(Math.min(1, operands.size() - 1));
            boolean whole = compute.type().isWhole();
            return switch (compute.operation().wrapping()) {
                case ADD -> Optional.of(a.plus(b));
                case SUBTRACT -> Optional.of(a.minus(b));
                case NEGATE -> Optional.of(a.negate());
                case MULTIPLY -> Optional.of(product(a, b));
                case FMA -> Optional.of(product(a, b).plus(operands.get(2)));
                case CONVERT -> whole ? Optional.empty() : Optional.of(a);
                case FROM_LONG -> Optional.of(a);
                case RESIZE -> compute.type() == NumberType.LONG ? Optional.of(a) : Optional.empty();
                case DIVIDE ->
                    !whole && b.isConstant() && !b.equals(Polynomial.ZERO)
                            ? Optional.of(a.times(Rational.ONE.dividedBy(b.constantTerm())))
                            : Optional.empty();
                case POW ->
                    b.isConstant() && Operation.isSmallPower(Interval.around(b.constantTerm()))
                            ? Optional.of(
                                    shortened(a).pow((int) b.constantTerm().approximate()))
                            : Optional.empty();
                default -> Optional.empty();
            };
        }

        private Polynomial product(Polynomial a, Polynomial b) {
            boolean readable = a.isConstant()
                    || b.isConstant()
                    || (a.terms().size() * b.terms().size() <= MAX_TERMS && a.degree() + b.degree() <= MAX_DEGREE);
            if (readable) {
                return a.times(b);
            }
            Polynomial left = shortened(a);
            return left.times(a.equals(b) ? left : shortened(b));
        }

        private Polynomial shortened(Polynomial value) {
            return value.terms().size() <= 1 && value.degree() <= 1 ? value : define(format(value));
        }

        private String call(Instruction.Compute compute, List<Polynomial> operands) {
            return switch (compute.operation()) {
                case DIVIDE -> grouped(operands.get(0)) + " / " + grouped(operands.get(1));
                case REMAINDER -> grouped(operands.get(0)) + " % " + grouped(operands.get(1));
                case CONVERT, RESIZE -> "(" + compute.type() + ") " + grouped(operands.get(0));
                default ->
                    operands.stream()
                            .map(this::format)
                            .collect(joining(", ", compute.operation().name().toLowerCase(Locale.ROOT) + "(", ")"));
            };
        }

        private List<String> conditionsOf(Instruction instruction) {
            if (instruction instanceof Instruction.Guard guard) {
                return List.of(format(values.get(guard.left())) + " "
                        + guard.comparison().symbol(guard.outcome())
                        + " " + format(values.get(guard.right()))
                        + (guard.line() > 0 ? "   (line " + guard.line() + ")" : ""));
            }
            if (instruction instanceof Instruction.Assume assume) {
                return ConditionText.of(assume.condition().substitute(values::get), names::get);
            }
            return List.of(((Instruction.Choice) instruction).description() + "   (free choice)");
        }

        private Polynomial define(String meaning) {
            String name = "t" + (definitions.size() + 1);
            while (names.contains(name)) {
                name += "_";
            }
            definitions.add(name + " = " + meaning);
            return named(name);
        }

        private Polynomial named(String name) {
            names.add(name);
            return Polynomial.variable(names.size() - 1);
        }

        private String grouped(Polynomial value) {
            String text = format(value);
            return text.contains(" ") || text.contains("*") ? "(" + text + ")" : text;
        }

        private String format(Polynomial value) {
            return value.format(names::get);
        }
    }
}
