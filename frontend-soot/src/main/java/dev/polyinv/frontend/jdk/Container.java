package dev.polyinv.frontend.jdk;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Program;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The kinds of JDK object whose contents are followed in place of their fields. A subclass is of no kind. */
public enum Container {
    /** A list or a queue. */
    SEQUENCE(
            "java/util/(ArrayList|LinkedList|ArrayDeque|concurrent/(ConcurrentLinked(Queue|Deque)|ArrayBlockingQueue|LinkedBlocking(Queue|Deque)))"),
    /** The iterator of a sequence, whose class isn't known. */
    ITERATOR("java/util/Iterator"),
    MAP("java/util/(HashMap|LinkedHashMap|EnumMap|concurrent/ConcurrentHashMap)"),
    /** An atomic or an adder. */
    ATOMIC("java/util/concurrent/atomic/(Atomic(Integer|Long|Boolean|Reference)|(Long|Double)Adder)");

    private static final ImmutableMap<String, Type> VALUE_TYPES = ImmutableMap.of(
            "AtomicInteger", Type.INT_TYPE,
            "AtomicLong", Type.LONG_TYPE,
            "AtomicBoolean", Type.BOOLEAN_TYPE,
            "LongAdder", Type.LONG_TYPE,
            "DoubleAdder", Type.DOUBLE_TYPE);

    private final Pattern classes;

    Container(String classes) {
        this.classes = Pattern.compile(classes);
    }

    /** The kind of the objects of exactly this class. */
    public static Optional<Container> of(String type) {
        return type.startsWith("java/util/")
                ? Stream.of(values())
                        .filter(kind -> kind.classes.matcher(type).matches())
                        .findFirst()
                : Optional.empty();
    }

    /** Whether an object of this type may be a view through which one of this kind is changed. */
    public boolean hasView(String type) {
        return switch (this) {
            case SEQUENCE -> type.matches("java/util/(\\w*Iterator|List|Collection|Queue|Deque)");
            case MAP -> type.matches("java/util/(Iterator|Set|Collection|Map\\$Entry)");
            case ITERATOR, ATOMIC -> false;
        };
    }

    /** The field that stands for all that an object of this class holds. No instruction names it. */
    public static Field contents(String type) {
        return of(type).equals(Optional.of(ATOMIC))
                ? new Field(
                        type,
                        "value",
                        VALUE_TYPES.getOrDefault(Program.simpleName(type), Type.getType(Object.class)),
                        Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC | Opcodes.ACC_VOLATILE)
                : new Field(type, "contents", Type.getType(Object.class), Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC);
    }
}
