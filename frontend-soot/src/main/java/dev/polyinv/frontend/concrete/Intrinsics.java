package dev.polyinv.frontend.concrete;

import com.google.common.math.LongMath;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Which methods are stood in for, and by what: natives that compute, clocks, chance, sleeping and logging. */
final class Intrinsics {
    private static final Pattern LOGGING = Pattern.compile(
            "(org/slf4j|java/util/logging|org/apache/(commons/logging|log4j|logging/log4j))/.*|java/io/PrintStream|java/lang/System\\$Logger|.*/InternalLogger(Factory)?");

    private static final String VAR_HANDLE = "java/lang/invoke/VarHandle";
    private static final Intrinsic NOTHING = (evaluator, x) -> Datum.ZERO;
    private static final long NANOS_PER_MILLI = 1_000_000;

    private Intrinsics() {}

    /** A logger may be missing from the classpath, and a handle's methods have a descriptor for each call. */
    static boolean needsNoDeclaration(String owner) {
        return owner.equals(VAR_HANDLE) || LOGGING.matcher(owner).matches();
    }

    static Optional<Intrinsic> of(Program program, Method method) {
        String owner = method.owner();
        if (LOGGING.matcher(owner).matches()) {
            return Optional.of(muted(method.returnType()));
        } else if (!program.isJdk(owner)) {
            return Optional.empty();
        } else if (program.isSubtype(owner, "java/lang/Throwable")
                && (method.isConstructor() || method.name().endsWith("StackTrace"))) {
            return Optional.of((evaluator, x) -> x[0]);
        }
        return switch (owner) {
            case "java/lang/Math", "java/lang/StrictMath" -> MathIntrinsics.of(method);
            case "java/lang/String" -> Optional.of(TextIntrinsics.ofString(method));
            case "java/lang/StringBuilder", "java/lang/StringBuffer" -> Optional.of(TextIntrinsics.ofBuilder(method));
            case "jdk/internal/misc/Unsafe" -> AtomicIntrinsics.ofUnsafe(method);
            case VAR_HANDLE, "java/lang/invoke/MethodHandles", "java/lang/invoke/MethodHandles$Lookup" ->
                AtomicIntrinsics.ofHandles(method);
            case "java/util/concurrent/atomic/AtomicIntegerFieldUpdater",
                    "java/util/concurrent/atomic/AtomicLongFieldUpdater",
                    "java/util/concurrent/atomic/AtomicReferenceFieldUpdater" -> AtomicIntrinsics.ofHandles(method);
            default -> Optional.ofNullable(byName(method));
        };
    }

    private static Intrinsic muted(Type result) {
        return result.getSort() != Type.OBJECT
                ? NOTHING
                : (evaluator, x) -> Datum.of(new StandIn(evaluator.linker.type(result.getInternalName()), 0));
    }

    private static @Nullable Intrinsic byName(Method method) {
        return switch (Program.simpleName(method.owner()) + "." + method.name()) {
            case "System.nanoTime" ->
                (evaluator, x) -> Datum.whole(Surroundings.FIRST_NANOS
                        + evaluator.surroundings.read(evaluator.caller(), Surroundings.Timing.NANOS));
            case "System.currentTimeMillis" ->
                (evaluator, x) -> Datum.whole(Surroundings.FIRST_MILLIS
                        + evaluator.surroundings.read(evaluator.caller(), Surroundings.Timing.MILLIS)
                                / NANOS_PER_MILLI);
            case "VM.getNanoTimeAdjustment" ->
                (evaluator, x) -> Datum.whole((Surroundings.FIRST_MILLIS - x[0].bits() * 1000) * NANOS_PER_MILLI
                        + evaluator.surroundings.read(evaluator.caller(), Surroundings.Timing.INSTANT));
            case "Thread.sleep" -> (evaluator, x) -> sleep(evaluator, x[0], NANOS_PER_MILLI);
            case "LockSupport.parkNanos" -> (evaluator, x) -> sleep(evaluator, x[x.length - 1], 1);
            case "Random.<init>" -> method.descriptor().equals("()V") ? Intrinsics::seed : null;
            case "ThreadLocalRandom.nextSeed" ->
                (evaluator, x) -> Datum.whole(evaluator.surroundings.chance().nextLong());
            case "ThreadLocalRandom.current", "Thread.currentThread", "Runtime.getRuntime" ->
                (evaluator, x) -> evaluator.statics.natives.computeIfAbsent(
                        method, key -> Datum.of(evaluator.allocate(evaluator.linker.type(method.owner()))));
            case "AtomicLong.VMSupportsCS8", "Runtime.availableProcessors", "Thread.getId" ->
                (evaluator, x) -> Datum.whole(1);
            case "System.registerNatives",
                    "System.getSecurityManager",
                    "System.getenv",
                    "Thread.interrupted",
                    "Thread.yield",
                    "Object.notify",
                    "Object.notifyAll",
                    "Boolean.getBoolean",
                    "CDS.initializeFromArchive",
                    "CDS.getRandomSeedForDumping" -> NOTHING;
            case "System.getProperty" -> (evaluator, x) -> x.length > 1 ? x[1] : Datum.ZERO;
            case "System.getLogger",
                    "Pattern.compile",
                    "Locale.getDefault",
                    "Charset.forName",
                    "Charset.defaultCharset" -> muted(method.returnType());
            case "System.arraycopy" -> Intrinsics::copy;
            case "AccessController.doPrivileged" ->
                (evaluator, x) -> evaluator.call(
                        evaluator.linker.method(
                                Type.getArgumentTypes(method.descriptor())[0].getInternalName(),
                                "run",
                                "()Ljava/lang/Object;",
                                false),
                        true,
                        List.of(x[0]));
            case "ThreadLocal.get" -> Intrinsics::threadLocal;
            case "ThreadLocal.set" ->
                (evaluator, x) -> {
                    evaluator.statics.natives.put(x[0].instance(), x[1]);
                    return Datum.ZERO;
                };
            case "Object.hashCode", "System.identityHashCode" ->
                (evaluator, x) -> Datum.whole(x[0].ref() instanceof Instance object ? (int) object.serial : 0);
            case "Object.clone" -> Intrinsics::duplicate;
            case "Object.getClass" -> (evaluator, x) -> Datum.of(evaluator.typeOf(x[0].ref()));
            case "Class.desiredAssertionStatus" -> (evaluator, x) -> Datum.truth(!type(x[0]).isJdk);
            case "Class.getName", "Class.getCanonicalName" ->
                (evaluator, x) -> Datum.of(type(x[0]).name.replace('/', '.'));
            case "Class.getSimpleName" -> (evaluator, x) -> Datum.of(Program.simpleName(type(x[0]).name));
            case "Class.isAssignableFrom" ->
                (evaluator, x) -> Datum.truth(evaluator.linker.isSubtype(type(x[1]), type(x[0]).name));
            case "Class.getSuperclass" ->
                (evaluator, x) -> Datum.of(evaluator
                        .linker
                        .program
                        .type(type(x[0]).name)
                        .map(node -> node.superName)
                        .map(evaluator.linker::type)
                        .orElse(null));
            case "Class.getEnumConstants", "EnumMap.getKeyUniverse", "EnumSet.getUniverse" ->
                (evaluator, x) -> evaluator.call(
                        evaluator.linker.method(type(x[0]).name, "values", "()[L" + type(x[0]).name + ";", true),
                        false,
                        List.of());
            case "Class.isInstance" -> (evaluator, x) -> Datum.truth(evaluator.isInstance(x[1].ref(), type(x[0])));
            case "Class.getPrimitiveClass" ->
                (evaluator, x) -> Datum.of(evaluator.linker.type(String.valueOf(x[0].ref())));
            case "Class.getComponentType" ->
                (evaluator, x) -> Datum.of(evaluator.linker.type(
                        Type.getType(type(x[0]).name.substring(1)).getInternalName()));
            case "Array.newArray" ->
                (evaluator, x) -> Datum.of(evaluator.array(
                        evaluator.linker.type(
                                "[" + Type.getObjectType(type(x[0]).name).getDescriptor()),
                        x[1].bits()));
            case "Double.doubleToRawLongBits", "Double.longBitsToDouble" ->
                (evaluator, x) -> new Datum(x[0].bits(), x[0].ref() instanceof Taint.Wrapped ? null : x[0].ref());
            case "Double.doubleToLongBits" ->
                (evaluator, x) -> new Datum(Double.doubleToLongBits(x[0].real()), x[0].ref());
            case "Float.floatToRawIntBits" ->
                (evaluator, x) -> new Datum(Float.floatToRawIntBits((float) x[0].real()), x[0].ref());
            case "Float.intBitsToFloat" ->
                (evaluator, x) -> Datum.real(
                        Float.intBitsToFloat((int) x[0].bits()),
                        x[0].ref() instanceof Taint.Wrapped ? null : x[0].taint());
            case "Integer.valueOf", "Long.valueOf" ->
                method.descriptor().matches("\\([IJ]\\).*")
                        ? (evaluator, x) -> box(evaluator, Type.getArgumentTypes(method.descriptor())[0], x[0])
                        : null;
            case "Integer.toString", "Long.toString", "Double.toString", "Float.toString" ->
                (evaluator, x) -> Datum.of("?");
            default -> null;
        };
    }

    private static LinkedClass type(Datum value) {
        if (value.ref() instanceof LinkedClass type) {
            return type;
        }
        throw new Abandoned("an unknown class");
    }

    static Datum answer(Evaluator evaluator, StandIn standIn) {
        return standIn.unit() == 0 ? Datum.ZERO : Datum.whole(evaluator.surroundings.tell(standIn.unit()));
    }

    static Datum box(Evaluator evaluator, Type type, Datum value) {
        String name = switch (type.getSort()) {
            case Type.INT -> "Integer";
            case Type.CHAR -> "Character";
            default ->
                Character.toUpperCase(type.getClassName().charAt(0))
                        + type.getClassName().substring(1);
        };
        Instance box = evaluator.allocate(evaluator.linker.type("java/lang/" + name));
        box.set(0, value);
        // Small boxes are shared, which `==` can tell. One with a taint must keep it.
        return (value.ref() == null || value.ref() instanceof Taint.Stored)
                        && !Datum.isReal(type)
                        && value.bits() == (byte) value.bits()
                ? evaluator.statics.natives.computeIfAbsent(List.of(name, value.bits()), key -> Datum.of(box))
                : Datum.of(box);
    }

    private static Datum sleep(Evaluator evaluator, Datum time, long unit) {
        if (time.bits() < 0 && unit > 1) {
            throw evaluator.raise("java/lang/IllegalArgumentException");
        }
        evaluator.surroundings.sleep(evaluator.caller(), LongMath.saturatedMultiply(time.bits(), unit));
        return Datum.ZERO;
    }

    private static Datum seed(Evaluator evaluator, Datum[] x) {
        return evaluator.call(
                evaluator.linker.method("java/util/Random", "<init>", "(J)V", false),
                false,
                List.of(x[0], Datum.whole(evaluator.surroundings.chance().nextLong())));
    }

    private static Datum threadLocal(Evaluator evaluator, Datum[] x) {
        Datum value = evaluator.statics.natives.get(x[0].instance());
        if (value == null) {
            value = evaluator.call(
                    evaluator.linker.method("java/lang/ThreadLocal", "initialValue", "()Ljava/lang/Object;", false),
                    true,
                    List.of(x[0]));
            evaluator.statics.natives.put(x[0].instance(), value);
        }
        return value;
    }

    private static Datum duplicate(Evaluator evaluator, Datum[] x) {
        Instance original = x[0].instance();
        Instance copy = evaluator.blank(original.type, original.size());
        System.arraycopy(original.bits, 0, copy.bits, 0, copy.size());
        System.arraycopy(original.refs, 0, copy.refs, 0, copy.size());
        copy.isForeign = original.isForeign;
        return Datum.of(copy);
    }

    private static Datum copy(Evaluator evaluator, Datum[] x) {
        Instance from = x[0].instance();
        Instance to = x[2].instance();
        long start = x[1].bits();
        long target = x[3].bits();
        long length = x[4].bits();
        if (Math.min(length, Math.min(start, target)) < 0
                || start + length > from.size()
                || target + length > to.size()) {
            throw evaluator.raise("java/lang/ArrayIndexOutOfBoundsException");
        }
        evaluator.charge(length / Evaluator.CELLS_PER_INSTRUCTION);
        evaluator.seen.writes++;
        System.arraycopy(from.bits, (int) start, to.bits, (int) target, (int) length);
        System.arraycopy(from.refs, (int) start, to.refs, (int) target, (int) length);
        return Datum.ZERO;
    }
}
