package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.ReadOnlyCalls;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.symbolic.Heap.Header;
import dev.polyinv.frontend.symbolic.Value.Ref;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Calls of code that isn't interpreted. */
final class UnknownCalls {
    private static final String GIVEN_AWAY = "state passed to unmodelled code";

    /** Boolean methods of the JDK whose answer is up to the world. */
    private static final Set<String> FLAGS = Set.of("interrupted", "isInterrupted", "nextBoolean");

    /** The parts of the JDK that can run or write anything, and so are named like foreign code. */
    private static final List<String> REFLECTION = List.of("java/lang/reflect/", "java/lang/invoke/", "sun/misc/");

    /** Methods of the JDK that throw on a number out of range, an empty collection or a malformed string. */
    private static final Pattern THROWING = Pattern.compile(
            "java/lang/.*\\.(\\w+Exact|parse\\w+|floor(Mod|Div)|charAt|substring)"
                    + "|java/util/(?!.*(Map|Atomic|Local)).*\\.(check\\w+|copyOf\\w*|element|get(First|Last)?|next(Int)?|pop|remove(First|Last)?)");

    private final Context context;

    UnknownCalls(Context context) {
        this.context = context;
    }

    /** What unknown code may do besides returning: write what it is given, throw, and call back. */
    void passTo(Machine machine, Call call, boolean mayCallBack) {
        Reference reference = call.reference();
        String owner = call.target().map(Method::owner).orElse(reference.owner());
        boolean throwsOnData = THROWING.matcher(owner + "." + reference.name()).matches();
        Gap gap = new Gap(
                GIVEN_AWAY,
                machine.line(),
                "`" + reference + "`" + machine.where() + " is not modelled, and may change an object that it is given",
                "Put its code on the classpath, make its target certain, or pass it a copy.");
        if (ReadOnlyCalls.includes(owner, reference.name())) {
            inspect(machine, call.arguments());
            if (ReadOnlyCalls.makesShallowCopy(reference.owner(), reference.name(), reference.descriptor())
                    && call.arguments().get(0) instanceof Ref original) {
                List.copyOf(machine.heap.cells(original).values())
                        .forEach(shared -> context.memory.escape(machine, shared, gap));
            }
            riskFailure(machine, reference, throwsOnData);
            return;
        }
        boolean isNative =
                call.target().filter(method -> method.has(Opcodes.ACC_NATIVE)).isPresent();
        boolean isAbstract = call.target().filter(method -> !method.hasBody()).isPresent() && !isNative;
        boolean foreign = !context.program.isJdk(owner)
                || isAbstract
                || REFLECTION.stream().anyMatch(owner::startsWith);
        for (int k = 0; k < call.arguments().size(); k++) {
            if (!(k == 0
                    && call.hasReceiver()
                    && keepsItsState(machine, call.arguments().get(0), owner, reference))) {
                context.memory.escape(machine, call.arguments().get(k), gap);
            }
        }
        if (foreign && (mayCallBack || call.hasReceiver())) {
            context.notes.unknownCalls.add(reference.toString());
        }
        boolean mayFail = mayCallBack && (foreign || call.target().stream().anyMatch(Method::declaresExceptions));
        riskFailure(machine, reference, throwsOnData || (mayFail && !isEndlessLoop(machine)));
        if (!foreign
                && call.hasReceiver()
                && !owner.equals("java/lang/Object")
                && !reference.name().equals("<init>")
                && call.arguments().get(0).equals(machine.roots().get(Supplies.RECEIVER))) {
            context.notes.inheritedCalls.putIfAbsent(reference, machine.line());
        }
        if (foreign && mayCallBack && !isNative) {
            context.notes.callbacks.putIfAbsent(reference, machine.line());
            allowReentry(machine, reference);
        }
    }

    private void riskFailure(Machine machine, Reference method, boolean isLikely) {
        if (isLikely) {
            context.exceptions.risk(machine, Exceptions.ANY, method + " throws");
        } else {
            context.exceptions.riskIfHandled(machine, Exceptions.ANY, method + " throws");
        }
    }

    /** Whether this is within the loop of a step method that never returns, and so isn't meant to be called again. */
    private boolean isEndlessLoop(Machine machine) {
        return !machine.exposure.startsAtRest
                && !context.environment.isClassInvariant()
                && !machine.frames.get(0).code.method().mayReturn();
    }

    /** The JDK prints or compares these, which runs their own methods and those of what they hold. */
    void inspect(Machine machine, List<Value> values) {
        for (Ref object : machine.heap.reachable(values)) {
            Header header = machine.heap.header(object);
            String type = header.type();
            if (header.lambda()
                    .map(lambda -> context.sideEffects.whenCalled(lambda.target()))
                    .orElseGet(() -> context.sideEffects.whenInspected(type))) {
                context.memory.escape(
                        machine,
                        object,
                        new Gap(
                                GIVEN_AWAY,
                                machine.line(),
                                "a " + Program.simpleName(type)
                                        + " is printed, logged or compared, and its method for that writes something",
                                "Print its fields instead."));
            }
        }
    }

    /** The subject's own native or abstract methods are named as assumptions, and the JDK can't see a subclass's fields. */
    private boolean keepsItsState(Machine machine, Value receiver, String owner, Reference method) {
        if (!(receiver instanceof Ref ref)) {
            return true;
        }
        Header header = machine.heap.header(ref);
        return header.origin() instanceof Origin.Singleton
                || (header.origin() instanceof Origin.Outside outside
                        && outside.name().equals(Supplies.RECEIVER))
                || (owner.equals("java/lang/Object") && !header.isOutside())
                || (method.name().equals("<init>") && context.program.isJdk(owner) && !Library.isInterpreted(owner));
    }

    private void allowReentry(Machine machine, Reference callback) {
        Exposure exposure = machine.exposure;
        boolean begun = exposure.hasRead || exposure.hasWritten || !exposure.startsAtRest;
        if (context.environment.isClassInvariant()
                && begun
                && !machine.frames.get(0).code.method().isInitializer()) {
            exposure.reentry = new Gap(
                    "re-entry",
                    machine.line(),
                    "`" + callback + "` may call this object again in the middle of an update",
                    "Call it before the first use of the state, or after the last.");
        }
    }

    Optional<Value> result(Machine machine, Call call, Optional<Header> receiver) {
        Type type = call.reference().returnType();
        if (type.getSort() == Type.VOID) {
            return Optional.empty();
        }
        machine.symbolicSteps++;
        if (type.getSort() >= Type.ARRAY) {
            return Optional.of(new Value.Opaque(type, true));
        }
        boolean world = FLAGS.contains(call.reference().name())
                || receiver.filter(Header::isOutside).isPresent()
                || call.target()
                        .filter(method -> !method.hasBody() && !context.program.isJdk(method.owner()))
                        .isPresent();
        if (type.getSort() == Type.BOOLEAN && world) {
            return Optional.of(machine.path.input(call.inputName(), type, Term.Source.FLAG, machine.line()));
        }
        String why = call.target().isEmpty()
                ? " is missing from the classpath"
                : call.target().get().hasBody()
                                && !context.program.isJdk(call.target().get().owner())
                        ? " may be overridden"
                        : " is not modelled";
        Gap gap = new Gap(
                call.target().isEmpty() ? "missing class" : "result of an unmodelled call",
                machine.line(),
                "`" + call.reference() + "`" + machine.where() + why + ", so its result may be anything, even NaN",
                (call.target().isEmpty() ? "Add its jar with --classpath, or give" : "Give")
                        + " it a range, for example @Assume(\"-1 <= " + call.inputName() + " <= 1\").");
        return Optional.of(machine.path.unknown(call.inputName(), type, gap));
    }
}
