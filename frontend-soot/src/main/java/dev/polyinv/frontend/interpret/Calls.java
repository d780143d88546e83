package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.code.SourceText;
import dev.polyinv.frontend.heap.Exceptions;
import dev.polyinv.frontend.heap.Memory;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.jdk.Container;
import dev.polyinv.frontend.jdk.JdkMethod;
import dev.polyinv.frontend.machine.Call;
import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Heap;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Lambda;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import soot.jimple.DynamicInvokeExpr;
import soot.jimple.InstanceInvokeExpr;
import soot.jimple.InvokeExpr;
import soot.jimple.MethodHandle;
import soot.jimple.SpecialInvokeExpr;

/** Makes a call: as an input if an assumption describes it, by a model from the table, inline, or as opaque code. */
final class Calls {
    /** The arguments of {@code Arrays.fill(array, from, to, value)}, which throws by a test of its own. */
    private static final int RANGED_FILL = 4;

    private final Workspace workspace;
    private final Store store;
    private final OpaqueCalls opaque;
    private final JdkModels models;
    private final ContainerModels containers;
    private final Map<InvokeExpr, Reference> references = new HashMap<>();

    Calls(Workspace workspace, Store store, OpaqueCalls opaque) {
        this.workspace = workspace;
        this.store = store;
        this.opaque = opaque;
        models = new JdkModels(workspace, store);
        containers = new ContainerModels(workspace, store);
    }

    void invoke(Machine machine, InvokeExpr expression, List<Value> arguments) {
        Reference reference = references.computeIfAbsent(expression, Reference::of);
        if (expression instanceof DynamicInvokeExpr dynamic) {
            link(machine, dynamic, reference, arguments);
        } else {
            boolean hasReceiver = expression instanceof InstanceInvokeExpr;
            make(
                    machine,
                    call(machine, reference, hasReceiver, arguments),
                    hasReceiver && !(expression instanceof SpecialInvokeExpr));
        }
    }

    private Call call(Machine machine, Reference reference, boolean hasReceiver, List<Value> arguments) {
        return new Call(
                reference,
                workspace.program().resolve(reference),
                hasReceiver,
                arguments,
                new SourceText(machine.top().code, machine.top().position));
    }

    private void make(Machine machine, Call named, boolean virtual) {
        List<Value> arguments = new ArrayList<>(named.arguments());
        Optional<Ref> receiver =
                named.hasReceiver() ? store.memory().dereference(machine, arguments.get(0)) : Optional.empty();
        receiver.ifPresent(object -> arguments.set(0, object));
        if (!named.hasReceiver()) {
            named.target().ifPresent(method -> opaque.use(machine, method.owner()));
        }
        Optional<Header> header = receiver.map(machine.heap::header);
        Optional<Method> certain = virtual ? dispatch(header, named) : named.target();
        Call call =
                new Call(named.reference(), certain.or(named::target), named.hasReceiver(), arguments, named.text());
        Optional<JdkMethod> row = workspace.jdk().of(call.resolved());
        // A functional interface has one abstract method, whatever else has its name.
        Optional<Lambda> lambda = header.flatMap(Header::lambda)
                .filter(body -> body.interfaceMethod().equals(named.reference().name())
                        && call.target().filter(Method::hasBody).isEmpty());
        Optional<String> box = lambda.flatMap(each -> each.boxOfResult(call.reference()));
        Optional<Container> container = header.flatMap(Header::container).filter(kind -> certain.isPresent());
        Optional<Method> body = certain.filter(method -> container.isEmpty() && isInterpreted(method));

        // What the code computes from a rounded argument is no input of an exact run.
        Optional<Value> assumed = workspace
                .environment()
                .assumedResult(machine, call)
                .filter(result -> body.isEmpty() || !machine.keepsRounding() || !call.hasFloatingArgument());
        if (assumed.isPresent()) {
            machine.symbolicSteps++;
            call.target()
                    .filter(method -> machine.keepsRounding()
                            && (body.isPresent() || !call.declaredArguments().isEmpty()))
                    .ifPresent(workspace.notes().takenAsInputs::add);
            if (body.isEmpty()) {
                opaque.make(machine, call, certain.filter(Method::hasBody).isPresent() || !virtual, true);
                store.callers().mayBeAnyKnown(machine, assumed.get());
            } else if (workspace.hazards().isAsked()
                    || !workspace.effects().returnsNothingOld(body.get())
                    || !opaque.skip(machine, call, body.get())) {
                inline(machine, body.get(), arguments);
                machine.top().assumed = new Frame.Assumed(call, assumed.get());
                return;
            }
            completeAsAssumed(machine, new Frame.Assumed(call, assumed.get()));
        } else if (lambda.filter(each -> each.fits(call.reference())).isPresent()) {
            applyLambda(machine, receiver.orElseThrow(), lambda.get(), call);
        } else if (box.isPresent()) {
            machine.top().boxesResult =
                    workspace.program().field(box.get(), "value").orElseThrow();
            applyLambda(machine, receiver.orElseThrow(), lambda.orElseThrow(), call);
        } else if (lambda.filter(each -> fitsUnboxed(machine, each, call)).isPresent()) {
            applyUnboxed(machine, lambda.get(), call);
        } else if (body.filter(workspace.precision().recursive::has).isPresent() && !machine.isConcrete()) {
            leaveOut(machine, call, body.get());
        } else if (body.isPresent()) {
            inline(machine, body.get(), arguments);
        } else if (container.isPresent()
                ? !useContainer(machine, call, receiver.orElseThrow(), container.get())
                : row.isEmpty() || !models.apply(machine, call, row.get().model())) {
            opaque.make(
                    machine,
                    call,
                    !virtual
                            || certain.filter(method -> !method.has(Opcodes.ACC_ABSTRACT))
                                    .isPresent(),
                    false);
            machine.complete(opaque.result(machine, call));
        }
    }

    /** False if no model fits. */
    private boolean useContainer(Machine machine, Call call, Ref receiver, Container kind) {
        ContainerModels.Outcome outcome = containers.apply(machine, call, receiver, kind);
        if (outcome instanceof ContainerModels.Returns returns) {
            machine.complete(returns.result());
            return true;
        }
        Optional<Method> like = outcome instanceof ContainerModels.Like other
                ? workspace
                        .program()
                        .resolve(
                                other.type(),
                                call.reference().name(),
                                call.reference().descriptor())
                : Optional.empty();
        like.ifPresent(method -> inline(machine, method, call.arguments()));
        return like.isPresent();
    }

    /** A method's promise holds only if it returns, and is about the fields as they are then. */
    void completeAsAssumed(Machine machine, Frame.Assumed assumed) {
        workspace.environment().assumePromises(machine, assumed.call(), assumed.result());
        machine.complete(Optional.of(assumed.result()));
    }

    private boolean isInterpreted(Method method) {
        Program program = workspace.program();
        if (workspace.budget().isSurvey()
                && method.isConstructor()
                && program.isSubtype(method.owner(), "java/lang/Throwable")) {
            return false;
        }
        return method.hasBody()
                && workspace
                        .jdk()
                        .of(method)
                        .map(row -> row.model() == JdkMethod.Model.BYTECODE)
                        .orElse(!program.isJdk(method.owner()));
    }

    /** The method that runs, if that is certain. */
    private Optional<Method> dispatch(Optional<Header> known, Call call) {
        Program program = workspace.program();
        Optional<Method> declared = call.target();
        if (known.isEmpty()) {
            // Code that is run on an object which isn't followed could only read unknown values.
            return declared.filter(method -> !isInterpreted(method)
                    && (method.has(Opcodes.ACC_FINAL)
                            || program.has(call.reference().owner(), Opcodes.ACC_FINAL)));
        }
        Header receiver = known.get();
        if (declared.isEmpty() || !program.isComplete(receiver.type())) {
            return declared.flatMap(method -> program.dispatch(receiver.type(), method))
                    .filter(method -> method.owner().equals(receiver.type()) && !receiver.isOutside());
        }
        String type = program.isSubtype(receiver.type(), declared.get().owner())
                ? receiver.type()
                : call.reference().owner();
        Optional<Method> target = program.dispatch(type, declared.get());
        boolean open = target.isPresent()
                && !target.get().has(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL)
                && !program.has(type, Opcodes.ACC_FINAL)
                && !receiver.isArray();
        if (!open || receiver.origin() instanceof Origin.Site) {
            return target;
        } else if (receiver.isOutside()
                && (program.isJdk(type)
                        || program.has(type, Opcodes.ACC_INTERFACE)
                        || !program.overriders(type, declared.get()).isEmpty())) {
            return Optional.empty();
        }
        List<String> overriders = program.overriders(type, declared.get());
        overriders.forEach(workspace.precision().receivers::learn);
        if (!overriders.isEmpty() && target.get().has(Opcodes.ACC_ABSTRACT)) {
            workspace.precision().replaced.learn(type);
        }
        target.filter(Method::hasBody).ifPresent(workspace.notes().overridable::add);
        return target;
    }

    /** A recursion that can't be followed matters only through its result, if it writes nothing that is used. */
    private void leaveOut(Machine machine, Call call, Method method) {
        Reason reason = Obstacle.RECURSION.at(machine.line(), method);
        Type type = method.returnType();
        if (type.getSort() >= Type.ARRAY || !opaque.skip(machine, call, method)) {
            throw reason.refusal();
        }
        new Unfollowed(workspace).body(machine, method);
        store.exceptions().risk(machine, Exceptions.ANY, call.reference() + " throws");
        machine.symbolicSteps++;
        machine.complete(
                type.getSort() == Type.VOID
                        ? Optional.empty()
                        : Optional.of(machine.path.unknown(call.inputName(), type, reason)));
    }

    private void inline(Machine machine, Method method, List<Value> arguments) {
        if (machine.frames.size() >= Limits.CALL_DEPTH) {
            throw workspace.precision().recursive.learn(method)
                    ? new Precision.Restart()
                    : Obstacle.RECURSION.at(machine.line(), method).refusal();
        }
        if (method.owner().equals("java/util/Arrays")
                && method.name().equals("fill")
                && arguments.size() == RANGED_FILL
                && workspace.hazards().isAsked()) {
            Term from = machine.term(arguments.get(1));
            store.elements()
                    .bounds()
                    .range(
                            machine,
                            arguments.get(0),
                            from,
                            machine.apply(Operation.SUBTRACT, NumberType.INT, machine.term(arguments.get(2)), from));
        }
        workspace.notes().inlined.add(method);
        machine.call(workspace.program().code(method), arguments);
    }

    /** A lambda becomes an object that holds what it captures. Other call sites are opaque calls of their bootstrap's class. */
    private void link(Machine machine, DynamicInvokeExpr site, Reference reference, List<Value> arguments) {
        Reference bootstrap = Reference.of(site.getBootstrapMethodRef());
        if (bootstrap.owner().equals(Reference.LAMBDA_FACTORY)) {
            MethodHandle handle = (MethodHandle) site.getBootstrapArg(1);
            Lambda lambda = new Lambda(
                    reference.name(), Reference.of(handle.getMethodRef()), handle.getKind(), arguments.size());
            Ref object = Memory.allocate(
                    machine,
                    new Header(
                            reference.returnType().getInternalName(),
                            machine.top().site(),
                            Optional.of(lambda)));
            for (int k = 0; k < arguments.size(); k++) {
                workspace.set(machine, object, Slot.Hidden.captured(k), arguments.get(k));
            }
            machine.complete(Optional.of(object));
            return;
        }
        Call call = new Call(
                new Reference(bootstrap.owner(), reference.name(), reference.descriptor()),
                workspace.program().resolve(bootstrap),
                false,
                arguments,
                new SourceText(machine.top().code, machine.top().position));
        opaque.make(machine, call, true, false);
        machine.complete(opaque.result(machine, call)
                .map(result ->
                        result instanceof Opaque text && bootstrap.owner().endsWith("StringConcatFactory")
                                ? new Opaque(text.type(), false)
                                : result));
    }

    private void applyLambda(Machine machine, Ref object, Lambda lambda, Call call) {
        List<Value> arguments = new ArrayList<>();
        for (Value captured : machine.heap.cells(object).values()) {
            arguments.add(Heap.isShared(object) ? store.statics().fresh(machine, captured) : captured);
        }
        arguments.addAll(call.declaredArguments());
        boolean hasReceiver = lambda.kind() != Opcodes.H_INVOKESTATIC;
        make(
                machine,
                call(machine, lambda.target(), hasReceiver, arguments),
                hasReceiver && lambda.kind() != Opcodes.H_INVOKESPECIAL);
    }

    /** Whether it is a reference such as {@code Double::sum}, and is given boxes of just the types that it takes. */
    private boolean fitsUnboxed(Machine machine, Lambda lambda, Call call) {
        List<Optional<Type>> given = call.declaredArguments().stream()
                .map(each -> store.memory().boxField(machine, each).map(Field::type))
                .toList();
        return lambda.kind() == Opcodes.H_INVOKESTATIC
                && lambda.captured() == 0
                && call.reference().returnType().getSort() == Type.OBJECT
                && !given.isEmpty()
                && given.get(0).equals(Optional.of(lambda.target().returnType()))
                && given.equals(Stream.of(Type.getArgumentTypes(lambda.target().descriptor()))
                        .map(Optional::of)
                        .toList());
    }

    private void applyUnboxed(Machine machine, Lambda lambda, Call call) {
        List<Value> numbers = call.declaredArguments().stream()
                .<Value>map(each -> store.memory().unbox(machine, each).orElseThrow())
                .toList();
        machine.top().boxesResult = store.memory()
                .boxField(machine, call.declaredArguments().get(0))
                .orElseThrow();
        make(machine, call(machine, lambda.target(), false, numbers), false);
    }
}
