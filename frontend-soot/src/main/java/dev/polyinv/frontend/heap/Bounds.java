package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.machine.Hazards;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Linear;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Risk.Act;
import dev.polyinv.frontend.value.Slot.Hidden;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.language.Hazard;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** For a safety claim, demands that each index lies inside its array, unless that is the caller's. */
public final class Bounds {
    private static final Interval NATURALS = new Interval(0, Double.POSITIVE_INFINITY);

    private final Hazards hazards;
    private final Memory memory;

    Bounds(Hazards hazards, Memory memory) {
        this.hazards = hazards;
        this.memory = memory;
    }

    /** Before an element is used. The run in which that throws need not be followed. */
    public void index(Machine machine, Value reference, Term index, Act act) {
        if (isChecked(machine, reference) && reference instanceof Ref array) {
            Term length = length(machine, array);
            if (index instanceof Constant at
                    && length instanceof Constant size
                    && at.whole() >= 0
                    && at.whole() < size.whole()) {
                return;
            }
            Risk risk = risk(machine, array, act);
            if (length instanceof Constant size && size.whole() > 0) {
                hazards.require(machine, risk, index, new Interval(0, size.value() - 1));
            } else {
                requireNatural(machine, risk, index);
                if (!machine.path
                        .outcome(new Test(Comparison.LESS, index, length))
                        .orElse(false)) {
                    requireRoom(machine, risk, length, index, Term.of(1));
                }
            }
            if (!(index instanceof Constant)) {
                machine.path.validIndices.put(array, Linear.of(index));
            }
        }
    }

    /** Before so many elements from a start are used. */
    public void range(Machine machine, Value reference, Term start, Term count) {
        if (isChecked(machine, reference) && reference instanceof Ref array) {
            Risk risk = risk(machine, array, Act.LOAD);
            requireNatural(machine, risk, start);
            requireNatural(machine, risk, count);
            requireRoom(machine, risk, length(machine, array), start, count);
        }
    }

    private void requireNatural(Machine machine, Risk risk, Term term) {
        if (!machine.path.ranges().isNatural(term)) {
            hazards.require(machine, risk, term, NATURALS);
        }
    }

    private void requireRoom(Machine machine, Risk risk, Term length, Term start, Term count) {
        Term end = machine.apply(Operation.ADD, NumberType.LONG, wide(machine, start), wide(machine, count));
        hazards.require(
                machine,
                risk,
                machine.apply(Operation.SUBTRACT, NumberType.LONG, wide(machine, length), end),
                NATURALS);
    }

    private static Term wide(Machine machine, Term term) {
        return machine.cast(term, NumberType.LONG);
    }

    private Term length(Machine machine, Ref array) {
        return machine.term(memory.read(machine, array, Hidden.LENGTH, Type.INT_TYPE));
    }

    private Risk risk(Machine machine, Ref array, Act act) {
        Type element = machine.heap.header(array).elementType();
        return hazards.risk(machine, Hazard.EXCEPTION, act, element, element);
    }

    private boolean isChecked(Machine machine, Value reference) {
        if (!hazards.counts(machine, Hazard.EXCEPTION) || reference instanceof Value.Null) {
            return false;
        } else if (reference instanceof Ref array) {
            Header header = machine.heap.header(array);
            return header.isArray()
                    && !(header.origin() instanceof Outside origin && (machine.isConcrete() || isTheCallers(origin)));
        }
        hazards.leaveOpen(
                machine, "array access", "an array that isn't followed is used, and the code may have made it");
        return false;
    }

    /** A field, and a result that is only assumed, stand for arrays that the code may have made. */
    private static boolean isTheCallers(Outside origin) {
        Method method = origin.method();
        String root = origin.name().replaceAll("\\[\\d*]", "");
        if (root.endsWith("()")) {
            return method.has(Opcodes.ACC_NATIVE)
                    && method.parameters().stream()
                            .allMatch(parameter -> parameter.type().getSort() < Type.ARRAY);
        }
        return method.parameters().stream()
                .anyMatch(parameter -> root.equals(parameter.name()) || root.endsWith("(" + parameter.name() + ")"));
    }
}
