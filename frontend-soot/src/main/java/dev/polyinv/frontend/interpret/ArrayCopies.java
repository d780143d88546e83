package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.heap.Elements;
import dev.polyinv.frontend.heap.Exceptions;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Null;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.objectweb.asm.Type;

/** {@code System.arraycopy}, and the methods that are built on it. */
record ArrayCopies(Store store, ExtractionBudget budget) {
    /** A copy of an array of known length, cut or padded to another. */
    Optional<Value> duplicate(Machine machine, Value source, Optional<Term> newLength) {
        if (!(source instanceof Ref array) || !machine.heap.header(array).isArray()) {
            return Optional.empty();
        }
        Header header = machine.heap.header(array);
        Term length = store.elements().length(machine, array);
        if (!(length instanceof Constant old)
                || !(newLength.orElse(length) instanceof Constant size)
                || size.value() > Limits.ARRAY_LENGTH) {
            return Optional.empty();
        }
        Ref copy = store.elements().create(machine, Type.getType(header.type()), List.of(size));
        copy(machine, List.of(array, Term.of(0), copy, Term.of(0), Term.of((int) Math.min(old.value(), size.value()))));
        return Optional.of(copy);
    }

    /** The source is only read, even where it isn't modelled element by element. False if it is no known array. */
    boolean copy(Machine machine, List<Value> arguments) {
        if (!(arguments.get(0) instanceof Ref source
                && machine.heap.header(source).isArray())) {
            return false;
        }
        if (machine.isConcrete()) {
            // A long run is mostly such copies, so each counts for its length.
            budget.spend(
                    machine,
                    machine.term(arguments.get(4)) instanceof Constant count
                            ? Math.max(
                                    0,
                                    Math.min(
                                            count.whole(),
                                            machine.heap.cells(source).size()))
                            : 0);
        }
        Value target = arguments.get(2);
        Type type = machine.heap.header(source).elementType();
        if (!(machine.term(arguments.get(1)) instanceof Constant from
                && machine.term(arguments.get(3)) instanceof Constant to
                && machine.term(arguments.get(4)) instanceof Constant count
                && count.value() <= Limits.ARRAY_LENGTH
                && (target instanceof Null
                        || (target instanceof Ref ref
                                && machine.heap.header(ref).isArray())))) {
            Reason reason = Obstacle.CHANGING_RANGE.at(machine.line(), machine.where());
            store.exceptions().risk(machine, Exceptions.ANY, "System.arraycopy throws");
            store.memory().escape(machine, target, reason);
            if (type.getSort() >= Type.ARRAY) {
                store.memory().escape(machine, source, reason);
            }
            return true;
        }
        Ref array = store.memory().dereference(machine, target).orElseThrow();
        store.aliases().decide(machine, array);
        Type wanted = machine.heap.header(array).elementType();
        if (!type.equals(wanted) && Math.min(type.getSort(), wanted.getSort()) < Type.ARRAY) {
            throw store.exceptions().raise(machine, Elements.WRONG_ELEMENT);
        }
        requireRange(machine, source, from, count);
        requireRange(machine, array, to, count);
        List<Value> values = IntStream.range(0, (int) count.value())
                .mapToObj(k -> store.elements().read(machine, source, Term.of((int) from.value() + k)))
                .toList();
        for (int k = 0; k < values.size(); k++) {
            store.elements().write(machine, array, Term.of((int) to.value() + k), values.get(k));
        }
        return true;
    }

    /** A copy that doesn't fit throws before it has written anything. */
    private void requireRange(Machine machine, Ref array, Constant start, Constant count) {
        double end = start.value() + count.value();
        if (start.value() < 0 || count.value() < 0 || end > Integer.MAX_VALUE) {
            throw store.exceptions().raise(machine, Exceptions.OUT_OF_BOUNDS);
        }
        store.memory().dereference(machine, array);
        if (end > 0) {
            store.elements().requireIndex(machine, array, (int) end - 1);
        }
    }
}
