package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.heap.Holdings;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.interpret.ContainerModels.Like;
import dev.polyinv.frontend.interpret.ContainerModels.Outcome;
import dev.polyinv.frontend.jdk.Container;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Slot.Member;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.Operation;
import java.util.List;
import org.objectweb.asm.Type;

/** The methods of the atomics and the adders, on one thread, where each is a plain variable. */
final class AtomicModels {
    private final Workspace workspace;

    private final Holdings holdings;
    private final Numbers numbers;
    private final Conditions conditions;

    AtomicModels(Workspace workspace, Store store) {
        this.workspace = workspace;

        holdings = store.holdings();
        numbers = new Numbers(workspace, store);
        conditions = new Conditions(workspace, store);
    }

    Outcome apply(Machine machine, Ref atomic, String method, List<Value> arguments) {
        String type = machine.heap.header(atomic).type();
        Member cell = new Member(Container.contents(type));
        Value zero = Scalars.zero(cell.field().type());
        if (!method.equals("<init>") && machine.heap.get(atomic, cell).isEmpty()) {
            return Outcome.UNFIT;
        }
        return switch (method) {
            case "<init>", "set", "lazySet", "setPlain", "setOpaque", "setRelease", "reset" -> {
                holdings.set(machine, atomic, cell, arguments.isEmpty() ? zero : arguments.get(0));
                yield Outcome.DONE;
            }
            case "get", "getPlain", "getOpaque", "getAcquire", "sum" -> Outcome.of(holdings.get(machine, atomic, cell));
            case "intValue" -> convert(machine, atomic, cell, Type.INT_TYPE);
            case "longValue" -> convert(machine, atomic, cell, Type.LONG_TYPE);
            case "floatValue" -> convert(machine, atomic, cell, Type.FLOAT_TYPE);
            case "doubleValue" -> convert(machine, atomic, cell, Type.DOUBLE_TYPE);
            case "getAndSet", "sumThenReset" -> {
                Value old = holdings.get(machine, atomic, cell);
                holdings.set(machine, atomic, cell, arguments.isEmpty() ? zero : arguments.get(0));
                yield Outcome.of(old);
            }
            case "add", "addAndGet", "getAndAdd" -> add(machine, atomic, cell, method, machine.term(arguments.get(0)));
            case "increment", "incrementAndGet", "getAndIncrement" -> add(machine, atomic, cell, method, Term.of(1));
            case "decrement", "decrementAndGet", "getAndDecrement" -> add(machine, atomic, cell, method, Term.of(-1));
            case "compareAndSet" -> compareAndSet(machine, atomic, cell, arguments);
            // It may fail for no reason. The JDK's own loops then try again with the same value.
            case "weakCompareAndSetVolatile" ->
                workspace.program().isJdk(machine.top().code.method().owner())
                        ? compareAndSet(machine, atomic, cell, arguments)
                        : Outcome.UNFIT;
            case "updateAndGet", "getAndUpdate", "accumulateAndGet", "getAndAccumulate" -> new Like(type);
            default -> Outcome.UNFIT;
        };
    }

    private Outcome convert(Machine machine, Ref atomic, Member cell, Type type) {
        return Outcome.of(numbers.cast(machine, holdings.number(machine, atomic, cell), type));
    }

    private Outcome add(Machine machine, Ref atomic, Member cell, String method, Term step) {
        Term old = holdings.number(machine, atomic, cell);
        Term sum = numbers.apply(machine, Operation.ADD, old, machine.cast(step, old.type()));
        holdings.set(machine, atomic, cell, sum);
        return Outcome.of(method.startsWith("get") ? old : sum);
    }

    private Outcome compareAndSet(Machine machine, Ref atomic, Member cell, List<Value> arguments) {
        Value old = holdings.get(machine, atomic, cell);
        boolean isExpected = cell.field().isReference()
                ? conditions.same(machine, old, arguments.get(0))
                : Bits.areEqual(machine, machine.term(old), machine.term(arguments.get(0)));
        if (isExpected) {
            holdings.set(machine, atomic, cell, arguments.get(1));
        }
        return Outcome.of(isExpected);
    }
}
