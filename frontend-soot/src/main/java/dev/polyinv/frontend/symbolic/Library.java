package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.symbolic.Heap.Header;
import dev.polyinv.frontend.symbolic.Term.Constant;
import dev.polyinv.frontend.symbolic.Term.Source;
import dev.polyinv.frontend.symbolic.Value.Ref;
import dev.polyinv.frontend.symbolic.Value.Text;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.Type;

/** What is known of the JDK: the parts that are interpreted like any code, and models of some others. */
final class Library {
    private static final Pattern INTERPRETED_CLASSES = Pattern.compile("java/lang/(Enum|Record|Number)"
            + "|java/lang/(Double|Float|Integer|Long|Short|Byte|Boolean|Character)"
            + "|java/util/(AbstractCollection|AbstractList|ArrayList|Arrays\\$ArrayList|Arrays\\$ArrayItr)(\\$Itr)?"
            + "|java/util/function/.*");

    private static final Pattern INTERPRETED_METHODS = Pattern.compile("java/lang/Object\\.(<init>|equals)"
            + "|java/lang/(Enum|Record|Number)\\.(<init>|ordinal|name|equals)"
            + "|java/lang/(Double|Float|Integer|Long|Short|Byte|Boolean|Character)\\.(<init>|[a-z]+Value|equals|isNaN|isFinite|isInfinite|min|max|sum)"
            + "|java/lang/(Strict)?Math\\.(toRadians|toDegrees|floorMod|floorDiv)"
            + "|java/util/Objects\\.(requireNonNull|isNull|nonNull|checkIndex)"
            + "|java/util/Arrays\\.(asList|fill|rangeCheck)"
            + "|jdk/internal/util/(Preconditions\\.checkIndex|ArraysSupport\\.newLength)"
            + "|java/util/(Abstract(Collection|List)|ArrayList|Arrays\\$Array(List|Itr))(\\$Itr)?\\."
            + "(<init>|add|get|set|size|isEmpty|iterator|hasNext|next|grow|elementData|elementAt|forEach|checkForComodification)"
            + "|java/util/function/.*");

    private static final Set<String> GENERATORS = Set.of(
            "java/util/Random",
            "java/util/SplittableRandom",
            "java/util/concurrent/ThreadLocalRandom",
            "java/util/random/RandomGenerator",
            "java/security/SecureRandom");

    private final Context context;
    private final MathModels math;

    Library(Context context) {
        this.context = context;
        math = new MathModels(context);
    }

    /** Whether the objects of this class of the JDK have their fields. */
    static boolean isInterpreted(String type) {
        return INTERPRETED_CLASSES.matcher(type).matches();
    }

    static boolean isInterpreted(Method method) {
        return INTERPRETED_METHODS.matcher(method.owner() + "." + method.name()).matches()
                && !(method.isConstructor() && method.descriptor().contains("Ljava/util/Collection;"));
    }

    static boolean isInitialised(String type) {
        return type.equals("java/util/ArrayList");
    }

    /** Completes the call if there is a model of it. */
    boolean apply(Machine machine, Call call) {
        String owner = call.target().map(Method::owner).orElse(call.reference().owner());
        if (!owner.startsWith("java/")) {
            return false;
        }
        Reference method =
                new Reference(owner, call.reference().name(), call.reference().descriptor());
        List<Value> arguments = call.arguments();
        if (method.name().equals("arraycopy") && owner.equals("java/lang/System")) {
            boolean copied = copy(machine, arguments);
            if (copied) {
                Calls.complete(machine, Optional.empty());
            }
            return copied;
        }
        Optional<Value> result = GENERATORS.contains(owner) || method.name().equals("random")
                ? random(machine, call)
                : math.apply(machine, method, arguments, call.hasReceiver())
                        .or(() -> other(machine, method, arguments));
        result.ifPresent(value -> Calls.complete(machine, result));
        return result.isPresent();
    }

    private Optional<Value> other(Machine machine, Reference method, List<Value> arguments) {
        Value first = arguments.isEmpty() ? new Value.Null() : arguments.get(0);
        if (method.name().equals("valueOf")
                && isInterpreted(method.owner())
                && !method.descriptor().startsWith("(L")) {
            Ref box = context.memory.instantiate(
                    machine, method.owner(), machine.top().site());
            Field content = context.program.field(method.owner(), "value").orElseThrow();
            machine.heap.set(box, new Slot.Member(content), first);
            return Optional.of(box);
        }
        return switch (method.toString()) {
            case "Class.desiredAssertionStatus" -> Optional.of(Term.of(0));
            case "Thread.currentThread", "Object.getClass" -> Optional.of(Value.Opaque.OBJECT);
            case "String.hashCode" ->
                first instanceof Text text ? Optional.of(Term.of(text.value().hashCode())) : Optional.empty();
            case "String.equals" ->
                first instanceof Text && arguments.get(1) instanceof Text
                        ? Optional.of(Term.of(first.equals(arguments.get(1)) ? 1 : 0))
                        : Optional.empty();
            case "Object.clone" -> duplicate(machine, first, Optional.empty());
            case "Arrays.copyOf" -> duplicate(machine, first, Optional.of(Numbers.term(machine, arguments.get(1))));
            default -> Optional.empty();
        };
    }

    /** A number from zero up to a bound, which is left out. */
    private Optional<Value> random(Machine machine, Call call) {
        if (call.hasReceiver()
                && call.arguments().get(0) instanceof Ref generator
                && isCustom(machine.heap.header(generator), call)) {
            return Optional.empty();
        }
        Type type = call.reference().returnType();
        NumberType number = Path.numberType(type);
        List<Value> bounds = call.declaredArguments();
        Optional<Enclosure> range = Optional.empty();
        if (call.reference().name().matches("random|next(Double|Float|Int)")
                && bounds.stream().allMatch(Constant.class::isInstance)) {
            double lo = bounds.size() == 2 ? ((Constant) bounds.get(0)).value() : 0;
            double hi = bounds.isEmpty() ? 1 : ((Constant) bounds.get(bounds.size() - 1)).value();
            if (number == NumberType.INT && bounds.isEmpty()) {
                range = Optional.of(Enclosure.any(number));
            } else if (lo < hi) {
                range = Optional.of(Path.between(lo, number.floor(Math.nextDown(hi))));
            }
        }
        machine.symbolicSteps += range.isPresent() ? 1 : 0;
        return range.map(values ->
                machine.path.input(call.inputName(), number, Source.GIVEN, values, machine.line(), Optional.empty()));
    }

    /** Whether code outside the JDK may run in place of the generator's own. */
    private boolean isCustom(Header generator, Call call) {
        return !context.program.isJdk(generator.type())
                || (generator.isOutside()
                        && call.target().stream()
                                .flatMap(method -> context.program.overriders(generator.type(), method).stream())
                                .anyMatch(type -> !context.program.isJdk(type)));
    }

    /** A copy of an array of known length, cut or padded to another. */
    private Optional<Value> duplicate(Machine machine, Value source, Optional<Term> newLength) {
        if (!(source instanceof Ref array) || !machine.heap.header(array).isArray()) {
            return Optional.empty();
        }
        Header header = machine.heap.header(array);
        Term length = context.elements.length(machine, array);
        if (!(length instanceof Constant old)
                || !(newLength.orElse(length) instanceof Constant size)
                || size.value() > Limits.ARRAY_LENGTH) {
            return Optional.empty();
        }
        Ref copy = context.elements.create(machine, Type.getType(header.type()), List.of(size));
        Term count = Term.of((int) Math.min(old.value(), size.value()));
        copy(machine, List.of(array, Term.of(0), copy, Term.of(0), count));
        return Optional.of(copy);
    }

    /** {@code System.arraycopy}, whose source is only read even where it isn't modelled element by element. */
    private boolean copy(Machine machine, List<Value> arguments) {
        Term from = Numbers.term(machine, arguments.get(1));
        Term to = Numbers.term(machine, arguments.get(3));
        if (!(arguments.get(0) instanceof Ref source
                && machine.heap.header(source).isArray())) {
            return false;
        }
        Type type = Elements.elementType(machine.heap.header(source).type());
        if (!(Numbers.term(machine, arguments.get(4)) instanceof Constant count)
                || count.value() > Limits.ARRAY_LENGTH
                || !(from instanceof Constant sourceStart && to instanceof Constant targetStart)) {
            Gap gap = new Gap(
                    "arraycopy of a changing range",
                    machine.line(),
                    "System.arraycopy" + machine.where() + " copies a range that isn't constant",
                    "Copy the elements in a loop.");
            context.exceptions.risk(machine, Exceptions.OUT_OF_BOUNDS, "System.arraycopy throws");
            context.memory.escape(machine, arguments.get(2), gap);
            if (type.getSort() >= Type.ARRAY) {
                context.memory.escape(machine, source, gap);
            }
            return true;
        }
        if (arguments.get(2) instanceof Ref target) {
            context.aliases.decide(machine, target);
        }
        requireRange(machine, source, sourceStart, count);
        requireRange(machine, arguments.get(2), targetStart, count);
        List<Value> values = new ArrayList<>();
        for (int k = 0; k < count.value(); k++) {
            values.add(context.elements.read(machine, source, offset(machine, from, k)));
        }
        for (int k = 0; k < count.value(); k++) {
            context.elements.write(machine, arguments.get(2), offset(machine, to, k), values.get(k));
        }
        return true;
    }

    /** A copy that doesn't fit throws before it has written anything. */
    private void requireRange(Machine machine, Value array, Constant start, Constant count) {
        Term length = context.elements.length(machine, array);
        if (start.value() < 0
                || count.value() < 0
                || (length instanceof Constant size && start.value() + count.value() > size.value())) {
            throw context.exceptions.raise(machine, Exceptions.OUT_OF_BOUNDS);
        }
    }

    private static Term offset(Machine machine, Term start, int by) {
        return machine.apply(Operation.ADD, NumberType.INT, start, Term.of(by));
    }
}
