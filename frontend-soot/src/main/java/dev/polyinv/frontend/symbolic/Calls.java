package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.code.SourceText;
import dev.polyinv.frontend.symbolic.Heap.Header;
import dev.polyinv.frontend.symbolic.Value.Ref;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.objectweb.asm.Opcodes;
import soot.Local;
import soot.jimple.AssignStmt;
import soot.jimple.DynamicInvokeExpr;
import soot.jimple.InstanceInvokeExpr;
import soot.jimple.InvokeExpr;
import soot.jimple.MethodHandle;
import soot.jimple.SpecialInvokeExpr;

/** Makes a call: as an input if an assumption describes it, by the library's model, inline, or as unknown code. */
final class Calls {
    private final Context context;
    private final Library library;
    private final UnknownCalls unknown;
    private final Map<InvokeExpr, Reference> references = new HashMap<>();

    Calls(Context context) {
        this.context = context;
        library = new Library(context);
        unknown = new UnknownCalls(context);
    }

    void invoke(Machine machine, InvokeExpr expression, List<Value> arguments) {
        Reference reference = references.computeIfAbsent(expression, Reference::of);
        if (expression instanceof DynamicInvokeExpr dynamic) {
            link(machine, dynamic, reference, arguments);
            return;
        }
        boolean hasReceiver = expression instanceof InstanceInvokeExpr;
        Frame frame = machine.top();

        Call call = new Call(
                reference,
                context.program.resolve(reference.owner(), reference.name(), reference.descriptor()),
                hasReceiver,
                arguments,
                new SourceText(frame.code, frame.position));
        make(machine, call, hasReceiver && !(expression instanceof SpecialInvokeExpr));
    }

    /** Hands a call's result to the statement that made it. Soot calls only for a local, or for nothing. */
    static void complete(Machine machine, Optional<Value> result) {
        Frame frame = machine.top();
        if (frame.code.statement(frame.position) instanceof AssignStmt assignment) {
            frame.registers[((Local) assignment.getLeftOp()).getNumber()] = result.orElseThrow();
        }
        frame.advance();
    }

    /** An initialiser is otherwise run only once its own fields are used. */
    void initialise(String type) {
        if (context.uses.initialiserWritesOthers(type)) {
            context.statics.holder(type);
        }
    }

    private void make(Machine machine, Call named, boolean virtual) {
        List<Value> arguments = new ArrayList<>(named.arguments());
        Optional<Ref> receiver = Optional.empty();
        if (named.hasReceiver()) {
            receiver = context.memory.dereference(machine, arguments.get(0));
            receiver.ifPresent(object -> arguments.set(0, object));
        } else {
            named.target().ifPresent(method -> initialise(method.owner()));
        }
        Optional<Header> header = receiver.map(machine.heap::header);
        Optional<Method> certain = virtual ? header.flatMap(object -> dispatch(object, named)) : named.target();
        Call call =
                new Call(named.reference(), certain.or(named::target), named.hasReceiver(), arguments, named.text());
        Optional<Value> assumed = context.environment.assumedResult(machine, call);
        Optional<Lambda> lambda = header.flatMap(Header::lambda)
                .filter(body -> body.interfaceMethod().equals(named.reference().name()));
        Optional<Method> body = certain.filter(this::isInterpreted);
        if (assumed.isPresent()) {
            makeAssumed(machine, call, body, assumed.get());
        } else if (lambda.isPresent() && lambda.get().fits(call.reference())) {
            applyLambda(machine, receiver.orElseThrow(), lambda.get(), call);
        } else if (library.apply(machine, call)) {
            return;
        } else if (body.isPresent()) {
            inline(machine, body.get(), arguments);
        } else {
            unknown.passTo(machine, call, true);
            complete(machine, unknown.result(machine, call, header));
        }
    }

    /** Only the result is trusted, so a body that may write something is still run. */
    private void makeAssumed(Machine machine, Call call, Optional<Method> body, Value result) {
        machine.symbolicSteps++;
        if (body.isPresent() && context.uses.mayWrite(body.get())) {
            inline(machine, body.get(), call.arguments());
            machine.top().assumedResult = result;
            return;
        } else if (body.isEmpty()) {
            unknown.passTo(machine, call, false);
        } else {
            context.exceptions.riskIfHandled(machine, Exceptions.ANY, call.reference() + " throws");
        }
        complete(machine, Optional.of(result));
    }

    private boolean isInterpreted(Method method) {
        if (context.budget.isSurvey()
                && method.isConstructor()
                && context.program.ancestry(method.owner()).contains("java/lang/Throwable")) {
            return false;
        }
        return method.hasBody() && (!context.program.isJdk(method.owner()) || Library.isInterpreted(method));
    }

    /** The method that runs, if that is certain. */
    private Optional<Method> dispatch(Header receiver, Call call) {
        Program program = context.program;
        Optional<Method> declared = call.target();
        if (declared.isEmpty() || !program.isComplete(receiver.type())) {
            return declared.flatMap(method -> program.dispatch(receiver.type(), method))
                    .filter(method -> method.owner().equals(receiver.type()) && !receiver.isOutside());
        }
        String type = program.ancestry(receiver.type()).contains(declared.get().owner())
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
        program.overriders(type, declared.get()).forEach(context.lessons.receivers::learn);
        target.filter(Method::hasBody).ifPresent(context.notes.overridable::add);
        return target;
    }

    private void inline(Machine machine, Method method, List<Value> arguments) {
        if (machine.frames.size() >= Limits.CALL_DEPTH) {
            throw new Refusal(
                    "recursion",
                    machine.line(),
                    "calls of " + method + " nest more than " + Limits.CALL_DEPTH + " deep",
                    "Write the recursion as a loop.");
        }
        context.notes.inlined.add(method);
        machine.call(context.program.code(method), arguments);
    }

    /** A lambda becomes an object that holds what it captures. Other call sites build strings, or aren't modelled. */
    private void link(Machine machine, DynamicInvokeExpr site, Reference reference, List<Value> arguments) {
        Reference bootstrap = Reference.of(site.getBootstrapMethodRef());
        if (bootstrap.owner().equals("java/lang/invoke/LambdaMetafactory")) {
            MethodHandle handle = (MethodHandle) site.getBootstrapArg(1);
            Lambda lambda = new Lambda(reference.name(), Reference.of(handle.getMethodRef()), handle.getKind());
            Ref object = context.memory.allocate(
                    machine,
                    new Header(
                            reference.returnType().getInternalName(),
                            machine.top().site(),
                            Optional.of(lambda)));
            for (int k = 0; k < arguments.size(); k++) {
                machine.heap.set(object, Slot.Hidden.captured(k), arguments.get(k));
            }
            complete(machine, Optional.of(object));
        } else if (bootstrap.owner().equals("java/lang/invoke/StringConcatFactory")) {
            unknown.inspect(machine, arguments);
            complete(machine, Optional.of(Value.Opaque.OBJECT));
        } else {
            Reference named = new Reference(bootstrap.owner(), reference.name(), reference.descriptor());
            Optional<Method> maker =
                    context.program.resolve(bootstrap.owner(), bootstrap.name(), bootstrap.descriptor());
            Call call = new Call(
                    named, maker, false, arguments, new SourceText(machine.top().code, machine.top().position));
            if (bootstrap.owner().startsWith("java/lang/runtime/")) {
                unknown.inspect(machine, arguments);
            } else {
                unknown.passTo(machine, call, true);
            }
            complete(machine, unknown.result(machine, call, Optional.empty()));
        }
    }

    private void applyLambda(Machine machine, Ref object, Lambda lambda, Call call) {
        List<Value> arguments = new ArrayList<>(machine.heap.cells(object).values());
        arguments.addAll(call.declaredArguments());
        Reference target = lambda.target();
        boolean hasReceiver = lambda.kind() != Opcodes.H_INVOKESTATIC;
        Optional<Method> method = context.program.resolve(target.owner(), target.name(), target.descriptor());
        make(
                machine,
                new Call(
                        target,
                        method,
                        hasReceiver,
                        arguments,
                        new SourceText(machine.top().code, machine.top().position)),
                hasReceiver && lambda.kind() != Opcodes.H_INVOKESPECIAL);
    }
}
