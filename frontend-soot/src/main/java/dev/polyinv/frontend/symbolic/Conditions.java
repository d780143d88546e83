package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.symbolic.Heap.Header;
import dev.polyinv.frontend.symbolic.Value.EnumTerm;
import dev.polyinv.frontend.symbolic.Value.Null;
import dev.polyinv.frontend.symbolic.Value.Opaque;
import dev.polyinv.frontend.symbolic.Value.Ordering;
import dev.polyinv.frontend.symbolic.Value.Ref;
import dev.polyinv.frontend.symbolic.Value.Text;
import dev.polyinv.model.Comparison;
import java.util.Optional;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Decides the conditions of jumps and type tests, and forks where they could go either way. */
final class Conditions {
    private final Context context;

    Conditions(Context context) {
        this.context = context;
    }

    boolean holds(Machine machine, String symbol, Value left, Value right) {
        if (left instanceof Ordering ordering && right.equals(Term.of(0))) {
            return holds(machine, symbol, ordering);
        } else if (left instanceof Term || left instanceof Ordering) {
            // Ints are never unordered, so either bias will do. This one makes every test of order a `<`.
            int bias = symbol.equals("<") || symbol.equals(">=") ? 1 : -1;
            return holds(
                    machine,
                    symbol,
                    new Ordering(Numbers.term(machine, left), Numbers.term(machine, right), bias, true));
        }
        return same(machine, left, right) == symbol.equals("==");
    }

    /** Compares an ordering with zero. Where NaN would pass, that is the negation of a comparison that NaN fails. */
    static boolean holds(Machine machine, String symbol, Ordering order) {
        Term a = order.left();
        Term b = order.right();
        boolean nanIsLess = order.ifUnordered() < 0;
        return switch (symbol) {
            case "==" -> machine.decide(new Test(Comparison.EQUAL, a, b, order.exact()));
            case "!=" -> !holds(machine, "==", order);
            case "<" ->
                nanIsLess
                        ? !holds(machine, ">=", order)
                        : machine.decide(new Test(Comparison.LESS, a, b, order.exact()));
            case "<=" ->
                nanIsLess
                        ? !holds(machine, ">", order)
                        : machine.decide(new Test(Comparison.LESS_OR_EQUAL, a, b, order.exact()));
            default ->
                holds(machine, symbol.replace('>', '<'), new Ordering(b, a, -order.ifUnordered(), order.exact()));
        };
    }

    boolean isNull(Machine machine, Value value) {
        if (value instanceof Ref ref && machine.heap.header(ref).origin() instanceof Origin.Outside origin) {
            return !context.environment.describes(origin)
                    && !origin.name().equals(Supplies.RECEIVER)
                    && !machine.decide(Test.isZero(
                            (Term) context.memory.peek(machine, ref, Slot.Hidden.IS_NULL, Type.BOOLEAN_TYPE)));
        }
        return value instanceof Null
                || (value instanceof Opaque opaque && opaque.mayBeNull() && machine.guess("it is null"));
    }

    boolean isInstance(Machine machine, Value value, String type) {
        Value object = context.statics.settle(machine, value);
        Optional<Boolean> known = isInstanceIfNotNull(machine, object, type);
        return known.isPresent()
                ? known.get() && !isNull(machine, object)
                : machine.guess("it is a " + Program.simpleName(type));
    }

    /** Empty if the class of the value isn't known well enough. */
    Optional<Boolean> isInstanceIfNotNull(Machine machine, Value value, String type) {
        if (value instanceof Null) {
            return Optional.of(true);
        } else if (value instanceof Text) {
            return Optional.of(context.program.ancestry("java/lang/String").contains(type));
        } else if (value instanceof Ref ref) {
            Header header = machine.heap.header(ref);
            boolean exact = !header.isOutside()
                    && header.lambda().isEmpty()
                    && !header.type().contains(";")
                    && context.program.isComplete(header.type());
            boolean found = context.program.ancestry(header.type()).contains(type);
            return found || exact ? Optional.of(found) : Optional.empty();
        }
        return Optional.empty();
    }

    private boolean same(Machine machine, Value left, Value right) {
        if (left instanceof Null || right instanceof Null) {
            return isNull(machine, left instanceof Null ? right : left);
        }
        Optional<EnumTerm> a = context.statics.asEnum(machine, left);
        Optional<EnumTerm> b = context.statics.asEnum(machine, right);
        if (a.isPresent() && b.isPresent()) {
            return a.get().type().equals(b.get().type())
                    && machine.decide(
                            Comparison.EQUAL, a.get().ordinal(), b.get().ordinal());
        } else if (left instanceof Text x && right instanceof Text y && !x.equals(y)) {
            return false;
        } else if (left instanceof Ref && left.equals(right)) {
            return true;
        }
        boolean same = !(hasIdentity(machine, left) && hasIdentity(machine, right))
                && machine.guess("two references are the same");
        if (!same && left instanceof Ref one && right instanceof Ref other) {
            context.aliases.tellApart(machine, one, other);
        }
        return same;
    }

    /** Whether no other value can stand for the same object. The JDK shares some of its boxes. */
    private boolean hasIdentity(Machine machine, Value value) {
        if (!(value instanceof Ref ref)) {
            return false;
        }
        Header header = machine.heap.header(ref);
        return !header.isOutside()
                && header.lambda().isEmpty()
                && !(header.type().startsWith("java/lang/") && context.program.has(header.type(), Opcodes.ACC_FINAL));
    }
}
