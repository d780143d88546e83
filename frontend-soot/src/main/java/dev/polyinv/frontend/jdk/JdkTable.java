package dev.polyinv.frontend.jdk;

import static dev.polyinv.frontend.jdk.JdkMethod.Access.COPIES;
import static dev.polyinv.frontend.jdk.JdkMethod.Access.READS;
import static dev.polyinv.frontend.jdk.JdkMethod.Access.VIEWS;
import static dev.polyinv.frontend.jdk.JdkMethod.Callbacks.ARGUMENTS;
import static dev.polyinv.frontend.jdk.JdkMethod.Callbacks.ELEMENTS;
import static dev.polyinv.frontend.jdk.JdkMethod.Callbacks.NONE;
import static dev.polyinv.frontend.jdk.JdkMethod.Callbacks.RECEIVER;
import static dev.polyinv.frontend.jdk.JdkMethod.Callbacks.SINKS;
import static dev.polyinv.frontend.jdk.JdkMethod.Model.BYTECODE;
import static dev.polyinv.frontend.jdk.JdkMethod.Model.OPAQUE;

import com.google.common.collect.ImmutableList;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.jdk.JdkMethod.Access;
import dev.polyinv.frontend.jdk.JdkMethod.Callbacks;
import dev.polyinv.frontend.jdk.JdkMethod.Model;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;

/** The one table of library code. A method of the JDK that has no row may do anything. */
public final class JdkTable {
    /** The types whose methods the JDK calls on any object that it prints or compares. */
    public static final ImmutableList<String> INSPECTED =
            ImmutableList.of(Program.OBJECT, "java/lang/Comparable", "java/lang/CharSequence", "java/util/Formattable");

    /** The types through which a collection that is read or printed may run other code. */
    public static final ImmutableList<String> CONTAINED =
            ImmutableList.of("java/util/Comparator", "java/lang/Iterable", "java/util/Iterator", "java/util/Map");

    /** The types through which printing and logging may run other code. */
    public static final ImmutableList<String> SINK_TYPES = ImmutableList.of(
            "java/io/OutputStream",
            "java/lang/Appendable",
            "java/text/Format",
            "java/util/logging/Handler",
            "java/util/logging/Formatter",
            "java/util/logging/Filter",
            "java/util/logging/Logger",
            "java/util/logging/ErrorManager",
            "java/util/ResourceBundle",
            "ch/qos/logback/core/Appender",
            "ch/qos/logback/core/filter/Filter",
            "org/apache/log4j/Appender",
            "org/apache/logging/log4j/core/Appender");

    /** The methods that give a way to write a field of a given name. */
    public static final ImmutableList<String> FIELD_FINDERS = ImmutableList.of(
            "newUpdater",
            "findVarHandle",
            "findStaticVarHandle",
            "findSetter",
            "findStaticSetter",
            "getDeclaredField",
            "getField");

    private static final String BOX = "java/lang/(Double|Float|Integer|Long|Short|Byte|Boolean|Character)";
    private static final String MATH = "java/lang/(Strict)?Math";
    private static final String TEXT = "java/lang/(String|(Abstract)?StringBuilder|StringBuffer)";
    private static final String LIST =
            "java/util/(AbstractCollection|AbstractList|ArrayList|Arrays\\$ArrayList|Arrays\\$ArrayItr)(\\$Itr)?";
    private static final String GENERATOR =
            "java/(util/(Random|SplittableRandom|concurrent/ThreadLocalRandom|random/RandomGenerator)|security/SecureRandom)";
    private static final String SEQUENCE =
            "java/util/(concurrent/)?(List|Deque|Iterator|Vector|Stack|ArrayList|ArrayDeque|LinkedList|CopyOnWriteArrayList|(Array|Linked)Blocking(Queue|Deque)|ConcurrentLinked(Queue|Deque))";
    private static final String COLLECTION =
            "java/(lang/Iterable|util/(concurrent/)?\\w*(Collection|Collections|List|Set|Map|Queue|Deque|Iterator|Vector|Stack|Hashtable|Properties)(\\$\\w+)*)";
    private static final String ATOMIC =
            "java/util/concurrent/atomic/(Atomic(Integer|Long|Boolean|Reference)|(Long|Double)Adder)";
    private static final String TIME_UNIT = "java/util/concurrent/TimeUnit";
    private static final String LOGGER =
            "java/lang/System\\$Logger|java/util/logging/.*|org/(apache/(commons/logging|log4j|logging/log4j)|slf4j)/.*";

    private record Row(Pattern owners, Pattern signatures, Model model, Access access, Callbacks callbacks) {}

    /** The first row that fits counts. A method's pattern is matched against its name, or its name and descriptor. */
    private static final ImmutableList<Row> ROWS = ImmutableList.of(
            row(
                    "java/lang/(Object|Enum|Record|Number)",
                    "<init>|ordinal|name|equals|[a-z]+Value",
                    BYTECODE,
                    READS,
                    NONE),
            row("java/lang/Object", "clone", Model.COPY, COPIES, NONE),
            row("java/lang/Object", "getClass", Model.NOT_NULL, READS, NONE),
            row("java/lang/Object", "toString", OPAQUE, READS, ARGUMENTS),
            row("java/lang/Enum", "valueOf", OPAQUE, READS, ARGUMENTS),
            row("java/lang/(Object|Enum)", ".*", OPAQUE, READS, NONE),
            row("java/lang/Class", "desiredAssertionStatus", Model.FALSE, READS, NONE),
            row("java/lang/Class", "get\\w*Name|toString|isInstance", OPAQUE, READS, NONE),
            row(BOX, "<init>\\(.\\)V|[a-z]+Value|equals|isNaN|isFinite|isInfinite|min|max|sum", BYTECODE, READS, NONE),
            row(BOX, "compareTo|compare\\([BSCZ].*|toUnsigned(Int|Long)\\([BS].*", BYTECODE, READS, NONE),
            row(BOX, "valueOf\\(.\\).*", Model.BOX, READS, NONE),
            row(BOX, "toChars", OPAQUE, Access.ANY, NONE),
            row(MATH, "toRadians|toDegrees", BYTECODE, READS, NONE),
            row(MATH, "random", Model.RANDOM, READS, NONE),
            row(MATH + "|" + BOX, ".*", Model.MATH, READS, ARGUMENTS),
            row(GENERATOR, "next(Double|Float|Int)", Model.RANDOM, READS, ARGUMENTS),
            row(GENERATOR, "nextBoolean", Model.FLAG, READS, ARGUMENTS),
            row(GENERATOR, "current", Model.NOT_NULL, READS, NONE),
            row(GENERATOR, ".*", OPAQUE, Access.ANY, ARGUMENTS),
            row("java/lang/String", "equals", Model.STRING_EQUALS, READS, NONE),
            row("java/lang/String", "hashCode", Model.STRING_HASH, READS, NONE),
            row(TEXT, "getChars|getBytes", OPAQUE, Access.ANY, NONE),
            row(TEXT + "|java/util/StringJoiner", "transform", OPAQUE, VIEWS, ARGUMENTS),
            row(TEXT + "|java/util/StringJoiner|java/lang/(CharSequence|Comparable)", ".*", OPAQUE, READS, ARGUMENTS),
            row("java/lang/(invoke/StringConcatFactory|runtime/\\w+)", ".*", OPAQUE, READS, ARGUMENTS),
            row("java/lang/System", "arraycopy", Model.ARRAYCOPY, Access.ANY, NONE),
            row("java/lang/System", "nanoTime|currentTimeMillis", Model.CLOCK, READS, NONE),
            row("java/lang/System", "getProperty|getenv|lineSeparator|identityHashCode", OPAQUE, READS, NONE),
            row("java/lang/Thread", "currentThread", Model.NOT_NULL, READS, NONE),
            row("java/lang/Thread", "interrupted|isInterrupted", Model.FLAG, READS, NONE),
            row(
                    "java/lang/Thread",
                    "<init>\\((Ljava/lang/String;)?\\)V|sleep|yield|onSpinWait|interrupt|isAlive|join|[gs]et(Name|Priority)|setDaemon|getId",
                    OPAQUE,
                    READS,
                    NONE),
            row(
                    "java/(util/(TimerTask|Observable)|io/(InputStream|OutputStream|Reader|Writer))",
                    "<init>\\(\\)V|cancel|setChanged",
                    OPAQUE,
                    READS,
                    NONE),
            row(
                    "java/.*(Throwable|Exception|Error)",
                    "<init>|getMessage|getCause|toString|addSuppressed|initCause",
                    OPAQUE,
                    Access.ANY,
                    ARGUMENTS),
            row("java/lang/Throwable", "printStackTrace", OPAQUE, READS, SINKS),
            row("java/util/Objects", "requireNonNull|isNull|nonNull|checkIndex", BYTECODE, VIEWS, ARGUMENTS),
            row("java/util/Objects", ".*", OPAQUE, VIEWS, ARGUMENTS),
            row("jdk/internal/util/(Preconditions|ArraysSupport)", "checkIndex|newLength", BYTECODE, READS, NONE),
            row("java/util/Arrays", "asList", BYTECODE, VIEWS, NONE),
            row("java/util/Arrays", "fill|rangeCheck", BYTECODE, Access.ANY, NONE),
            row("java/util/Arrays", "copyOf", Model.COPY, COPIES, NONE),
            row("java/util/Arrays", "copyOfRange", OPAQUE, COPIES, NONE),
            row(
                    "java/util/Arrays",
                    "(deep)?([tT]oString|[eE]quals|[hH]ashCode)|binarySearch|compare|mismatch",
                    OPAQUE,
                    READS,
                    ARGUMENTS),
            row("java/util/Arrays", "stream\\(\\[[DIJ].*", OPAQUE, READS, NONE),
            row("java/util/Arrays", ".*", OPAQUE, Access.ANY, ARGUMENTS),
            row(
                    LIST,
                    "get|size|isEmpty|iterator|hasNext|next|elementData|elementAt|checkForComodification",
                    BYTECODE,
                    VIEWS,
                    RECEIVER),
            row(LIST, "<init>(?!.*Collection)\\(.*", BYTECODE, Access.ANY, NONE),
            row(LIST, "add|set|grow", BYTECODE, Access.ANY, RECEIVER),
            row(LIST, "forEach", BYTECODE, Access.ANY, ARGUMENTS),
            row("java/util/function/.*", ".*", BYTECODE, Access.ANY, Callbacks.ANY),
            row(
                    SEQUENCE + "|java/lang/Iterable|java/util/(Collection|Queue)",
                    "get|size|isEmpty|iterator|hasNext|next|peek\\w*",
                    OPAQUE,
                    VIEWS,
                    RECEIVER),
            row(SEQUENCE, "toArray\\(\\).*", OPAQUE, COPIES, RECEIVER),
            row(SEQUENCE, "<init>\\(I?\\)V", OPAQUE, Access.ANY, NONE),
            row(
                    SEQUENCE,
                    "add(First|Last)?|offer\\w*|put|push|set|clear|poll\\w*|take|pop|(get|remove)(First|Last)|remove\\(I?\\).*",
                    OPAQUE,
                    Access.ANY,
                    RECEIVER),
            row(
                    "java/util/(concurrent/)?\\w*Map",
                    "get|getOrDefault|containsKey|size|isEmpty",
                    OPAQUE,
                    VIEWS,
                    ELEMENTS),
            row("java/util/concurrent/atomic/AtomicReference", "get(Plain|Opaque|Acquire)?", OPAQUE, VIEWS, NONE),
            row(ATOMIC, "get(Plain|Opaque|Acquire)?|sum|[a-z]+Value|toString", OPAQUE, READS, ARGUMENTS),
            row(TIME_UNIT, "<init>|\\$?values|cvt|(to[A-Za-z]+|convert)\\(J.*", BYTECODE, READS, NONE),
            row(
                    "java/time/Duration",
                    "[^(]*\\((J|JI|Ljava/time/Duration;)?\\)([IJVZ]|Ljava/time/Duration;)",
                    Model.DURATION,
                    READS,
                    NONE),
            row(COLLECTION, "toString|hashCode|equals", OPAQUE, READS, ELEMENTS),
            row(COLLECTION, ".*", OPAQUE, Access.ANY, ELEMENTS),
            row(
                    "java/io/Print(Stream|Writer)|java/util/Formatter|java/text/.*|" + LOGGER,
                    "<init>|(add|set|update|register)\\w*",
                    OPAQUE,
                    Access.ANY,
                    SINKS),
            row("java/io/Print(Stream|Writer)|java/util/Formatter|java/text/.*|" + LOGGER, ".*", OPAQUE, READS, SINKS),
            row(
                    "java/(time|math|nio/charset|awt/geom|util/(regex|concurrent/(atomic|locks)))/.*|java/nio/\\w*(Buffer|Order)|java/awt/(Point|Color|Rectangle|Dimension)"
                            + "|java/util/(Optional\\w*|\\w+SummaryStatistics|BitSet|Date|Locale|UUID|concurrent/(TimeUnit|CountDownLatch|Semaphore))",
                    ".*",
                    OPAQUE,
                    Access.ANY,
                    ARGUMENTS));

    private static final Pattern THROWING = Pattern.compile(
            "java/lang/.*\\.(\\w+Exact|parse\\w+|floor(Mod|Div)|charAt|substring)"
                    + "|java/util/(?!.*(Map|Atomic|Local)).*\\.(check\\w+|copyOf\\w*|element|get(First|Last)?|next(Int)?|pop|remove(First|Last)?)");

    private static final Pattern PRINTING =
            Pattern.compile("(" + TEXT + "|java/lang/invoke/StringConcatFactory)\\..*|.*\\.toString");

    private static final Pattern UPDATING = Pattern.compile(ATOMIC + "\\.[a-z]\\w*|(" + SEQUENCE
            + "|java/util/(concurrent/)?(Collection|(Blocking)?(Queue|Deque)|\\w*Map))"
            + "\\.((add|offer|poll|remove)(First|Last)?|push|pop|set|clear|put(IfAbsent)?|merge|compute\\w*)");

    private static final Pattern CONTAINER = Pattern.compile(
            "java/(lang/(Iterable|Record|Throwable)|util/(Map|Map\\$Entry|Optional|EventObject|concurrent/atomic/AtomicReference\\w*))");

    private static final Pattern WITH_FIELDS =
            Pattern.compile("java/lang/(Enum|Record|Number)|" + BOX + "|" + LIST + "|" + TIME_UNIT);
    private static final Pattern INITIALISED =
            Pattern.compile("java/(util/ArrayList|time/Duration)|" + TIME_UNIT + "\\$1");

    private static final Pattern BOXES = Pattern.compile(BOX);
    private static final Pattern LEAF = Pattern.compile("\\[[ZBCSIJFD]|" + BOX + "|" + TEXT
            + "|java/(lang/Class|util/(Locale|UUID|concurrent/TimeUnit)|(time|math)/(?!Clock|InstantSource)\\w+)");

    private static final Pattern CALLS_BY_REFLECTION = Pattern.compile(
            "java/lang/(reflect/\\w+|Class)\\.(invoke|newInstance)|java/util/ServiceLoader\\..*|java/io/Object\\w+\\.(read|write)(Object|Unshared)");

    /** These can run or write anything, and so are treated like code that is missing. */
    private static final Pattern REFLECTION =
            Pattern.compile("(java/lang/(reflect|invoke)|sun/misc)/(?!StringConcatFactory).*|.*FieldUpdater");

    private final Program program;
    private final Map<Reference, Optional<JdkMethod>> known = new HashMap<>();

    public JdkTable(Program program) {
        this.program = program;
    }

    /** Empty for the program's own code, for code that is missing, and for reflection. */
    public Optional<JdkMethod> of(Reference named) {
        return known.computeIfAbsent(
                named, key -> find(program.resolve(named).map(Method::owner).orElse(named.owner()), named));
    }

    public Optional<JdkMethod> of(Method method) {
        return of(new Reference(method.owner(), method.name(), method.descriptor()));
    }

    /** Whether the objects of a class have their fields, which the code of a JDK class that isn't interpreted would fill. */
    public boolean hasFields(String type) {
        return !program.isJdk(type) || WITH_FIELDS.matcher(type).matches();
    }

    /** Whether the static initialiser of a class is interpreted. */
    public boolean isInitialised(String type) {
        return !program.isJdk(type) || INITIALISED.matcher(type).matches() || program.has(type, Opcodes.ACC_ENUM);
    }

    /** Whether an object of this type can lead to no other code and to no other object. */
    public static boolean isLeaf(String type) {
        return LEAF.matcher(type).matches();
    }

    public static boolean isBox(String type) {
        return BOXES.matcher(type).matches();
    }

    /** Whether a method fills the array in this place of its arguments, and doesn't keep it. */
    public static boolean fills(Reference method, int index) {
        return method.owner().equals("java/lang/System")
                ? method.name().equals("arraycopy") && index == 2
                : method.owner().equals("java/util/Arrays") && method.name().equals("fill") && index == 0;
    }

    /** Whether a method that only reads its arguments makes text of them, and so compares none with an object of the program. */
    public static boolean onlyPrints(Reference method, JdkMethod row) {
        return row.callbacks() == SINKS
                || PRINTING.matcher(method.owner() + "." + method.name()).matches();
    }

    /** Whether a method of a container may change its receiver, but gives it to no one, not even by a view. */
    public static boolean updates(Reference method) {
        return UPDATING.matcher(method.owner() + "." + method.name()).matches();
    }

    /** Whether printing or comparing an object of this type does the same to other objects. */
    public static boolean isContainer(String type) {
        return CONTAINER.matcher(type).matches();
    }

    private Optional<JdkMethod> find(String owner, Reference method) {
        boolean throwsOnData = THROWING.matcher(owner + "." + method.name()).matches();
        if (REFLECTION.matcher(owner).matches()) {
            return Optional.empty();
        }
        return ROWS.stream()
                .filter(row -> row.owners.matcher(owner).matches())
                .filter(row -> row.signatures.matcher(method.name()).matches()
                        || row.signatures
                                .matcher(method.name() + method.descriptor())
                                .matches())
                .findFirst()
                .map(row -> new JdkMethod(row.model, row.access, row.callbacks, throwsOnData))
                .or(() -> program.isJdk(owner)
                        ? Optional.of(new JdkMethod(OPAQUE, Access.ANY, Callbacks.ANY, throwsOnData))
                        : Optional.empty());
    }

    private static Row row(String owners, String signatures, Model model, Access access, Callbacks callbacks) {
        return new Row(Pattern.compile(owners), Pattern.compile(signatures), model, access, callbacks);
    }

    /** Whether it runs constructors or methods that no instruction names, even private ones. */
    public static boolean callsByReflection(Reference method) {
        return CALLS_BY_REFLECTION.matcher(method.owner() + "." + method.name()).matches();
    }
}
