package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.code.Code;
import dev.polyinv.frontend.machine.CallProgress;
import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Merging;
import dev.polyinv.frontend.value.Ranges;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ordering;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.frontend.value.Value.Text;
import dev.polyinv.model.Enclosure;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import soot.jimple.IfStmt;
import soot.jimple.Stmt;
import soot.jimple.SwitchStmt;

/**
 * The place where the paths from one jump meet again.
 *
 * @param before the machine as it was at the jump
 * @param depth the number of frames there
 */
record Join(Machine before, int depth, int position) {
    /** Empty unless a machine stands at a jump whose paths may be merged. */
    static Optional<Join> after(Machine machine) {
        Frame frame = machine.top();
        Stmt statement = frame.code.statement(frame.position);
        if (!(statement instanceof IfStmt || statement instanceof SwitchStmt)
                || machine.throwing != null
                || machine.isConcrete()) {
            return Optional.empty();
        }
        OptionalInt position = frame.code.join(frame.position);
        int depth = machine.frames.size();
        if (position.isEmpty() || (position.getAsInt() == Code.EXIT && depth == 1)) {
            return Optional.empty();
        }
        return Optional.of(
                position.getAsInt() == Code.EXIT
                        ? new Join(machine.copy(), depth - 1, machine.frames.get(depth - 2).position + 1)
                        : new Join(machine.copy(), depth, position.getAsInt()));
    }

    boolean isReached(Machine machine) {
        return machine.throwing == null && machine.frames.size() == depth && machine.top().position == position;
    }

    /** Whether a path has come here, or can't any more. */
    boolean stops(Machine machine) {
        return isReached(machine)
                || machine.frames.size() < depth
                || (machine.throwing != null && machine.frames.size() == depth);
    }

    /** One machine that covers all the paths from the jump, if they differ in nothing but numbers. It has none of their tests. */
    Optional<Machine> merge(List<Machine> arrivals, Merging merging) {
        Machine first = arrivals.get(0);
        if (!arrivals.stream()
                .allMatch(each -> isReached(each)
                        && each.roots.equals(before.roots)
                        && each.path.accesses().size() == before.path.accesses().size())) {
            return Optional.empty();
        }
        Machine merged = before.copy();
        merged.path.openElements.clear();
        arrivals.forEach(each -> merged.path.avoidNames(each.path));
        merged.frames.subList(depth - 1, merged.frames.size()).clear();
        Frame frame = new Frame(first.top());
        merged.frames.add(frame);
        Values values = new Values(arrivals, merged, merging);
        for (int register = 0; register < frame.registers.length; register++) {
            int at = register;
            Optional<Value> value = values.merge(each -> each.top().registers[at]);
            if (value.isEmpty() && frame.code.isNeededAt(position, at)) {
                return Optional.empty();
            }
            frame.registers[at] = value.orElse(null);
        }
        for (Ref object : arrivals.stream()
                .flatMap(each -> each.heap.objects())
                .distinct()
                .filter(values::wasThere)
                .toList()) {
            if (arrivals.stream().allMatch(each -> each.heap.sharesCells(before.heap, object))) {
                continue;
            }
            // A cell that the paths have all removed is still in the merged heap.
            for (Slot slot : Stream.concat(arrivals.stream(), Stream.of(before))
                    .flatMap(each -> each.heap.cells(object).keySet().stream())
                    .distinct()
                    .toList()) {
                Optional<Value> value =
                        values.merge(each -> each.heap.get(object, slot).orElse(null));
                if (value.isEmpty()) {
                    return Optional.empty();
                }
                merged.heap.set(object, slot, value.get());
            }
        }
        arrivals.forEach(each -> absorb(merged, each));
        return Optional.of(merged);
    }

    /** A run that one of the paths holds back goes on by itself, since the others have no such run. */
    private void absorb(Machine merged, Machine arrival) {
        CallProgress progress = arrival.progress;
        merged.symbolicSteps = Math.max(merged.symbolicSteps, arrival.symbolicSteps);
        merged.longestArray = Math.max(merged.longestArray, arrival.longestArray);
        merged.progress.hasRead |= progress.hasRead;
        merged.progress.hasWritten |= progress.hasWritten;
        merged.progress.reentry = progress.reentry != null ? progress.reentry : merged.progress.reentry;
        if (!Objects.equals(progress.interrupted, before.progress.interrupted)) {
            merged.progress.interrupted = null;
            Stream.of(progress.interrupted, before.progress.interrupted)
                    .filter(Objects::nonNull)
                    .forEach(held -> merged.forks.add(held.copy()));
        }
    }

    /** Merges what the paths have in one place. */
    private final class Values {
        private final List<Machine> arrivals;
        private final Machine merged;
        private final Merging merging;
        private final List<Term> tested;

        Values(List<Machine> arrivals, Machine merged, Merging merging) {
            this.arrivals = arrivals;
            this.merged = merged;
            this.merging = merging;
            tested = arrivals.stream()
                    .flatMap(each -> each.path.tests().keySet().stream()
                            .skip(before.path.tests().size()))
                    .flatMap(test -> Stream.of(test.left(), test.right()))
                    .toList();
        }

        boolean wasThere(Ref object) {
            return object.id() <= before.heap.allocated();
        }

        Optional<Value> merge(Function<Machine, @Nullable Value> place) {
            List<Value> values =
                    arrivals.stream().map(place).filter(Objects::nonNull).toList();
            if (values.size() < arrivals.size()) {
                return Optional.empty();
            }
            Value first = values.get(0);
            if (values.stream().allMatch(first::equals) && isOld(first)) {
                return Optional.of(first);
            } else if (values.stream()
                    .allMatch(value -> value instanceof Text
                            || (value instanceof Opaque opaque && opaque.type().equals(Type.getType(String.class))))) {
                return Optional.of(new Opaque(Type.getType(String.class), true));
            } else if (!values.stream()
                    .allMatch(value -> Scalars.term(value).isPresent()
                            && Scalars.sort(value).equals(Scalars.sort(first)))) {
                return Optional.empty();
            }
            List<Term> terms = values.stream()
                    .map(value -> Scalars.term(value).orElseThrow())
                    .toList();
            Enclosure range = IntStream.range(0, terms.size())
                    .mapToObj(k -> arrivals.get(k).path.ranges().of(terms.get(k)))
                    .reduce(Ranges::hull)
                    .orElseThrow();
            Term unknown = merged.path.input("(merged)", terms.get(0).type(), Source.MERGED, range, before.line());
            if (before.initialises == null) {
                merging.note(unknown, before.top().site(), terms, tested);
            }
            return Optional.of(Scalars.withTerm(first, unknown));
        }

        /** Whether a value means the same without the paths: it is no new object, and has no new input in it. */
        private boolean isOld(Value value) {
            if (value instanceof Ref object) {
                return wasThere(object);
            }
            return !(value instanceof Ordering)
                    && Scalars.term(value).stream()
                            .flatMap(term -> Term.closure(List.of(term), before.path.ranges()::isKnown).stream())
                            .noneMatch(part -> part instanceof Input input && !before.path.hasNamed(input.name()));
        }
    }
}
