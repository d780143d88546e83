package dev.polyinv.frontend.concrete;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.code.Method;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;

/** The accesses by {@code Unsafe}, handles and updaters that atomics and concurrent collections rest on. An offset is a cell. */
final class AtomicIntrinsics {
    /** A field's cell, or -1 for the elements of arrays. */
    record CellHandle(LinkedClass type, int cell) {}

    private static final Pattern ACCESS = Pattern.compile(
            "(get|put|set|lazySet|compareAndSet|weakCompareAndSet|compareAndExchange|getAndSet|getAndAdd)(Int|Long|Reference)?(Volatile|Acquire|Release|Opaque|Plain)?");

    private AtomicIntrinsics() {}

    static Optional<Intrinsic> ofUnsafe(Method method) {
        return Optional.ofNullable(
                switch (method.name()) {
                    case "getUnsafe" ->
                        (evaluator, x) -> Datum.of(new StandIn(evaluator.linker.type(method.owner()), 0));
                    case "objectFieldOffset" -> (evaluator, x) -> Datum.whole(cell(x[1], x[2]));
                    case "arrayBaseOffset",
                            "storeFence",
                            "loadFence",
                            "fullFence",
                            "storeStoreFence",
                            "ensureClassInitialized" -> (evaluator, x) -> Datum.ZERO;
                    case "arrayIndexScale" -> (evaluator, x) -> Datum.whole(1);
                    default ->
                        method.has(Opcodes.ACC_NATIVE)
                                ? access(method)
                                        .<Intrinsic>map(kind -> (evaluator, x) ->
                                                apply(evaluator, method, kind, x, (int) x[2].bits(), 3))
                                        .orElse(null)
                                : null;
                });
    }

    static Optional<Intrinsic> ofHandles(Method method) {
        return Optional.ofNullable(
                switch (method.name()) {
                    case "lookup" ->
                        (evaluator, x) -> Datum.of(new StandIn(
                                evaluator.linker.type(method.returnType().getInternalName()), 0));
                    case "findVarHandle" ->
                        (evaluator, x) -> Datum.of(new CellHandle(
                                evaluator.linker.type(method.returnType().getInternalName()), cell(x[1], x[2])));
                    case "newUpdater" ->
                        (evaluator, x) -> Datum.of(new CellHandle(
                                evaluator.linker.type(method.returnType().getInternalName()),
                                cell(x[0], x[x.length - 1])));
                    case "arrayElementVarHandle" ->
                        (evaluator, x) -> Datum.of(new CellHandle(
                                evaluator.linker.type(method.returnType().getInternalName()), -1));
                    case "acquireFence", "releaseFence", "fullFence", "storeStoreFence" -> (evaluator, x) -> Datum.ZERO;
                    default ->
                        access(method)
                                .filter(kind -> !method.hasBody())
                                .<Intrinsic>map(kind -> (evaluator, x) -> {
                                    if (!(x[0].ref() instanceof CellHandle handle)) {
                                        throw new Abandoned("an unknown handle");
                                    }
                                    return handle.cell() < 0
                                            ? apply(evaluator, method, kind, x, (int) x[2].bits(), 3)
                                            : apply(evaluator, method, kind, x, handle.cell(), 2);
                                })
                                .orElse(null);
                });
    }

    private static int cell(Datum type, Datum name) {
        return ((LinkedClass) requireNonNull(type.ref())).cell(String.valueOf(name.ref()));
    }

    private static Optional<String> access(Method method) {
        return Optional.of(ACCESS.matcher(method.name()))
                .filter(Matcher::matches)
                .map(found -> found.group(1));
    }

    /** @param first the position of the first operand after the object and its index */
    private static Datum apply(Evaluator evaluator, Method method, String kind, Datum[] x, int cell, int first) {
        Instance object = x[1].instance();
        if (cell < 0 || cell >= object.size()) {
            throw new Raised(
                    evaluator.allocate(evaluator.linker.type("java/lang/ArrayIndexOutOfBoundsException")),
                    new Raised.BadIndex(
                            evaluator.caller(),
                            cell,
                            object.size(),
                            x[2].taint(),
                            cell == evaluator.seen.negativeRemainder));
        }
        Datum old = object.get(cell);
        if (kind.equals("get")) {
            return old;
        }
        Datum next = x[x.length - 1];
        if (kind.equals("getAndAdd")) {
            long sum = old.bits() + next.bits();
            next = Datum.whole(method.descriptor().endsWith("I)I") ? (int) sum : sum);
        }
        Datum expected = x[first];
        boolean isNumber =
                expected.taint() != null || old.taint() != null || (expected.ref() == null && old.ref() == null);
        boolean writes =
                x.length == first + 1 || (isNumber ? expected.bits() == old.bits() : expected.ref() == old.ref());
        if (writes) {
            evaluator.write(evaluator.caller(), object, cell, next.bits(), next.ref());
        }
        return kind.endsWith("ompareAndSet") ? Datum.truth(writes) : old;
    }
}
