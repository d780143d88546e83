package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.jdk.Container;
import dev.polyinv.frontend.machine.Call;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.List;
import java.util.Optional;

/** Makes the calls on a {@link Container}. Any that no model fits is opaque, and so gives the container up. */
final class ContainerModels {
    /** What a model makes of a call. It forks or throws before it changes anything. */
    sealed interface Outcome {
        Outcome UNFIT = new Unfit();
        Outcome DONE = new Returns(Optional.empty());

        static Outcome of(Value result) {
            return new Returns(Optional.of(result));
        }

        static Outcome of(boolean result) {
            return of(Term.of(result ? 1 : 0));
        }

        static Outcome of(Optional<Value> result) {
            return result.isPresent() ? new Returns(result) : UNFIT;
        }
    }

    record Unfit() implements Outcome {}

    record Returns(Optional<Value> result) implements Outcome {}

    /** The method of this name in a type of the JDK does the same by simpler calls, and is interpreted. */
    record Like(String type) implements Outcome {}

    private final Store store;
    private final SequenceModels sequences;
    private final MapModels maps;
    private final AtomicModels atomics;

    ContainerModels(Workspace workspace, Store store) {
        this.store = store;
        sequences = new SequenceModels(store);
        maps = new MapModels(workspace, store);
        atomics = new AtomicModels(workspace, store);
    }

    Outcome apply(Machine machine, Call call, Ref receiver, Container kind) {
        // Generic methods are told apart by their primitive parameters, as remove(I) is from remove(L).
        String signature = call.reference().name()
                + call.reference().descriptor().replaceAll("\\).*", ")").replaceAll("Ljava/(?!lang/Class;)[^;]*;", "L");
        List<Value> arguments = call.declaredArguments();
        Outcome outcome = !store.holdings().isUndisturbed(machine, receiver)
                ? Outcome.UNFIT
                : switch (kind) {
                    case SEQUENCE -> sequences.apply(machine, receiver, signature, arguments);
                    case ITERATOR -> sequences.iterate(machine, receiver, signature);
                    case MAP -> maps.apply(machine, receiver, signature, arguments);
                    case ATOMIC ->
                        atomics.apply(machine, receiver, call.reference().name(), arguments);
                };
        if (!(outcome instanceof Unfit)) {
            store.holdings().noteUse(machine, receiver);
        }
        return outcome;
    }
}
