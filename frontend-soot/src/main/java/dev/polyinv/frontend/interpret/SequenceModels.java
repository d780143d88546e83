package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.heap.Holdings;
import dev.polyinv.frontend.heap.Memory;
import dev.polyinv.frontend.heap.Sequences;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.interpret.ContainerModels.Like;
import dev.polyinv.frontend.interpret.ContainerModels.Outcome;
import dev.polyinv.frontend.jdk.Container;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Slot.Hidden;
import dev.polyinv.frontend.value.Slot.Part;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.EnumTerm;
import dev.polyinv.frontend.value.Value.Null;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import java.util.List;
import java.util.Optional;
import org.objectweb.asm.Type;

/** The methods of lists, queues and their iterators, as the JDK's documentation gives them for one thread. */
final class SequenceModels {
    private static final String NO_ELEMENT = "java/util/NoSuchElementException";
    private static final String ILLEGAL_STATE = "java/lang/IllegalStateException";
    private static final Term ZERO = Term.of(0);

    private static final Hidden CAPACITY = new Hidden(".capacity");
    private static final Part SOURCE = Holdings.reference(".source");
    private static final Part CURSOR = new Part(".cursor", Type.INT_TYPE);

    private static final Part REMOVABLE = new Part(".removable", Type.BOOLEAN_TYPE);

    private final Store store;
    private final Holdings holdings;
    private final Sequences sequences;

    SequenceModels(Store store) {
        this.store = store;
        holdings = store.holdings();
        sequences = store.sequences();
    }

    Outcome apply(Machine machine, Ref sequence, String signature, List<Value> arguments) {
        if (signature.startsWith("<init>")) {
            return construct(machine, sequence, signature, arguments);
        } else if (!sequences.isFollowed(machine, sequence)) {
            return Outcome.UNFIT;
        }
        Term size = sequences.size(machine, sequence);
        return switch (signature) {
            case "size()" -> Outcome.of(size);
            case "isEmpty()" -> Outcome.of(isEmpty(machine, size));
            case "add(L)", "addLast(L)", "offer(L)", "offerLast(L)" ->
                add(machine, sequence, size, arguments.get(0), signature.startsWith("offer"));
            case "addFirst(L)", "push(L)", "offerFirst(L)" ->
                add(machine, sequence, ZERO, arguments.get(0), signature.startsWith("offer"));
            case "add(IL)" -> {
                Term index = machine.term(arguments.get(0));
                requireIndex(machine, index, Comparison.LESS_OR_EQUAL, size);
                yield add(machine, sequence, index, arguments.get(1), false);
            }
            case "get(I)", "remove(I)", "set(IL)" -> atIndex(machine, sequence, signature, arguments);
            case "peek()",
                    "peekFirst()",
                    "peekLast()",
                    "element()",
                    "getFirst()",
                    "getLast()",
                    "poll()",
                    "pollFirst()",
                    "pollLast()",
                    "remove()",
                    "removeFirst()",
                    "removeLast()",
                    "pop()" -> atEnd(machine, sequence, signature);
            case "clear()" -> {
                sequences.clear(machine, sequence);
                yield Outcome.DONE;
            }
            case "iterator()" -> iterator(machine, sequence);
            case "forEach(L)" -> new Like("java/lang/Iterable");
            default -> Outcome.UNFIT;
        };
    }

    /** An iterator is followed until anything else changes the structure of its sequence. */
    Outcome iterate(Machine machine, Ref iterator, String signature) {
        if (!holdings.isFollowed(machine, iterator)
                || !(holdings.get(machine, iterator, SOURCE) instanceof Ref sequence)
                || !sequences.isFollowed(machine, sequence)
                || !holdings.get(machine, iterator, Holdings.VERSION)
                        .equals(holdings.get(machine, sequence, Holdings.VERSION))) {
            return Outcome.UNFIT;
        }
        Term cursor = holdings.number(machine, iterator, CURSOR);
        Term size = sequences.size(machine, sequence);
        return switch (signature) {
            case "hasNext()" -> Outcome.of(machine.decide(Comparison.LESS, cursor, size));
            case "next()" -> {
                if (!machine.decide(Comparison.LESS, cursor, size)) {
                    throw store.exceptions().raise(machine, NO_ELEMENT);
                }
                Optional<Value> element = sequences.get(machine, sequence, cursor);
                element.ifPresent(found -> place(machine, iterator, sequence, plus(machine, cursor, 1), true));
                yield Outcome.of(element);
            }
            case "remove()" -> {
                if (machine.decide(Test.isZero(holdings.number(machine, iterator, REMOVABLE)))) {
                    throw store.exceptions().raise(machine, ILLEGAL_STATE);
                }
                Term last = plus(machine, cursor, -1);
                if (isEmpty(machine, size)
                        || sequences.remove(machine, sequence, last).isEmpty()) {
                    yield Outcome.UNFIT;
                }
                place(machine, iterator, sequence, last, false);
                yield Outcome.DONE;
            }
            default -> Outcome.UNFIT;
        };
    }

    private Outcome construct(Machine machine, Ref sequence, String signature, List<Value> arguments) {
        String type = machine.heap.header(sequence).type();
        boolean isBounded = type.contains("Blocking");
        if (signature.equals("<init>(L)") && isList(type)) {
            return copy(machine, sequence, arguments.get(0));
        } else if (signature.equals("<init>(I)")) {
            Term capacity = machine.term(arguments.get(0));
            if (!type.endsWith("ArrayDeque") && machine.decide(Comparison.LESS, capacity, Term.of(isBounded ? 1 : 0))) {
                throw store.exceptions().raise(machine, "java/lang/IllegalArgumentException");
            } else if (isBounded) {
                machine.heap.set(sequence, CAPACITY, capacity);
            }
        } else if (!signature.equals("<init>()")) {
            return Outcome.UNFIT;
        }
        sequences.start(machine, sequence);
        return Outcome.DONE;
    }

    private Outcome copy(Machine machine, Ref list, Value original) {
        Optional<List<Value>> elements = original instanceof Ref source
                        && machine.heap.header(source).container().equals(Optional.of(Container.SEQUENCE))
                        && sequences.isFollowed(machine, source)
                ? sequences.all(machine, source)
                : Optional.empty();
        if (elements.isEmpty()) {
            return Outcome.UNFIT;
        }
        sequences.start(machine, list);
        return elements.get().stream()
                        .allMatch(element -> sequences.insert(machine, list, sequences.size(machine, list), element))
                ? Outcome.DONE
                : Outcome.UNFIT;
    }

    private Outcome add(Machine machine, Ref sequence, Term index, Value element, boolean isOffer) {
        if (!isList(machine.heap.header(sequence).type()) && !(element instanceof EnumTerm)) {
            store.memory().dereference(machine, element);
        }
        if (machine.heap.get(sequence, CAPACITY).isPresent()
                && !machine.decide(
                        Comparison.LESS,
                        sequences.size(machine, sequence),
                        machine.term(store.memory().read(machine, sequence, CAPACITY, Type.INT_TYPE)))) {
            if (isOffer) {
                return Outcome.of(false);
            }
            throw store.exceptions().raise(machine, ILLEGAL_STATE);
        }
        return sequences.insert(machine, sequence, index, element) ? Outcome.of(true) : Outcome.UNFIT;
    }

    private Outcome atIndex(Machine machine, Ref list, String signature, List<Value> arguments) {
        Term tested = machine.term(arguments.get(0));
        requireIndex(machine, tested, Comparison.LESS, sequences.size(machine, list));
        Term index = machine.path.simplify(tested);
        return Outcome.of(
                switch (signature) {
                    case "get(I)" -> sequences.get(machine, list, index);
                    case "remove(I)" -> sequences.remove(machine, list, index);
                    default -> sequences.set(machine, list, index, arguments.get(1));
                });
    }

    private Outcome atEnd(Machine machine, Ref sequence, String signature) {
        Term size = sequences.size(machine, sequence);
        if (isEmpty(machine, size)) {
            if (signature.matches("(peek|poll).*")) {
                return Outcome.of(new Null());
            }
            throw store.exceptions().raise(machine, NO_ELEMENT);
        }
        Term index = signature.contains("Last") ? plus(machine, size, -1) : ZERO;
        return Outcome.of(
                signature.matches("(peek|element|get).*")
                        ? sequences.get(machine, sequence, index)
                        : sequences.remove(machine, sequence, index));
    }

    private Outcome iterator(Machine machine, Ref sequence) {
        Ref iterator = Memory.allocate(
                machine, new Header("java/util/Iterator", machine.top().site()));
        if (!holdings.isUndisturbed(machine, iterator)) {
            return Outcome.UNFIT;
        }
        holdings.set(machine, iterator, SOURCE, sequence);
        place(machine, iterator, sequence, ZERO, false);
        return Outcome.of(iterator);
    }

    private void place(Machine machine, Ref iterator, Ref sequence, Term cursor, boolean isRemovable) {
        holdings.set(machine, iterator, CURSOR, cursor);
        holdings.set(machine, iterator, REMOVABLE, Term.of(isRemovable ? 1 : 0));
        holdings.set(machine, iterator, Holdings.VERSION, holdings.get(machine, sequence, Holdings.VERSION));
    }

    private void requireIndex(Machine machine, Term index, Comparison below, Term size) {
        if (machine.decide(Comparison.LESS, index, ZERO) || !machine.decide(below, index, size)) {
            machine.notice(Script.Hazard.INDEX);
            throw store.exceptions().raise(machine, "java/lang/IndexOutOfBoundsException");
        }
    }

    private static boolean isEmpty(Machine machine, Term size) {
        return !machine.decide(Comparison.LESS, ZERO, size);
    }

    private static Term plus(Machine machine, Term number, int step) {
        return machine.apply(Operation.ADD, NumberType.INT, number, Term.of(step));
    }

    /** Only these may hold null. */
    private static boolean isList(String type) {
        return type.endsWith("List");
    }
}
