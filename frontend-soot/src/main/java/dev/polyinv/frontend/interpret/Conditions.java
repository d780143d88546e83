package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.heap.Types;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.EnumTerm;
import dev.polyinv.frontend.value.Value.Null;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ordering;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.frontend.value.Value.Text;
import dev.polyinv.model.Comparison;
import java.util.Optional;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Decides the conditions of jumps and type tests, and forks where they could go either way. */
final class Conditions {
    private final Workspace workspace;
    private final Store store;

    Conditions(Workspace workspace, Store store) {
        this.store = store;
        this.workspace = workspace;
    }

    boolean holds(Machine machine, String symbol, Value left, Value right) {
        if (left instanceof Ordering ordering && right.equals(Term.of(0))) {
            return machine.holds(symbol, ordering);
        } else if (left instanceof Term || left instanceof Ordering) {
            // Ints are never unordered, so either bias will do. This one makes every test of order a `<`.
            int bias = symbol.equals("<") || symbol.equals(">=") ? 1 : -1;
            return machine.holds(symbol, new Ordering(machine.term(left), machine.term(right), bias));
        }
        return same(machine, left, right) == symbol.equals("==");
    }

    /** An assumption on what a reference leads to doesn't decide the code's own test of it. */
    boolean isNull(Machine machine, Value value) {
        if (value instanceof Ref ref && machine.heap.header(ref).origin() instanceof Origin.Outside origin) {
            return !origin.name().equals(Machine.RECEIVER)
                    && !machine.path.notNull.contains(ref)
                    && !machine.decide(Test.isZero(
                            (Term) store.cells().peek(machine, ref, Slot.Hidden.IS_NULL, Type.BOOLEAN_TYPE)));
        }
        return value instanceof Null
                || (value instanceof Opaque opaque && opaque.mayBeNull() && machine.guess("it is null"));
    }

    boolean isInstance(Machine machine, Value value, String type) {
        Value object = store.statics().settle(machine, value);
        Optional<Boolean> known = Types.fits(workspace, machine, object, type);
        return known.isPresent()
                ? known.get() && !isNull(machine, object)
                : machine.guess("it is a " + Program.simpleName(type));
    }

    boolean same(Machine machine, Value left, Value right) {
        if (left instanceof Null || right instanceof Null) {
            return isNull(machine, left instanceof Null ? right : left);
        }
        Optional<EnumTerm> a = store.statics().asEnum(left);
        Optional<EnumTerm> b = store.statics().asEnum(right);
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
                && !isBoxBesideOwn(machine, left, right)
                && !isBoxBesideOwn(machine, right, left)
                && machine.guess("two references are the same");
        if (!same && left instanceof Ref one && right instanceof Ref other) {
            store.aliases().tellApart(machine, one, other);
        }
        return same;
    }

    /** A box may be shared with other boxes, but never with an object of another class that the code has made. */
    private boolean isBoxBesideOwn(Machine machine, Value box, Value other) {
        return store.memory().boxField(machine, box).isPresent()
                && other instanceof Ref object
                && hasIdentity(machine, object)
                && !machine.heap.header(object).isOutside();
    }

    /** Whether no other value can stand for the same object. The JDK shares some of its boxes and durations, and a concrete run is given no object twice. */
    private boolean hasIdentity(Machine machine, Value value) {
        if (!(value instanceof Ref ref)) {
            return false;
        }
        Header header = machine.heap.header(ref);
        return (!header.isOutside() || machine.isConcrete())
                && header.lambda().isEmpty()
                && !header.type().equals(Durations.TYPE)
                && !(header.type().startsWith("java/lang/")
                        && workspace.program().has(header.type(), Opcodes.ACC_FINAL));
    }
}
