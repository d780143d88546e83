package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.OpaqueCall.Argument;
import dev.polyinv.frontend.heap.Types;
import dev.polyinv.frontend.machine.Call;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Slot.Element;
import dev.polyinv.frontend.value.Slot.Peak;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.EnumTerm;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Type;

/** Tells the call graph what a call that isn't interpreted is given, so that it can find what may be called back. */
record ArgumentDescriber(Workspace workspace) {
    /** The references that a call is given. An array stands for what it holds, where that is known. */
    List<Argument> describe(Machine machine, Call call) {
        List<Type> types =
                new ArrayList<>(List.of(Type.getArgumentTypes(call.reference().descriptor())));
        if (call.hasReceiver()) {
            types.add(0, Type.getObjectType(call.resolved().owner()));
        }
        Set<Argument> described = new LinkedHashSet<>();
        for (int k = 0; k < Math.min(types.size(), call.arguments().size()); k++) {
            if (types.get(k).getSort() >= Type.ARRAY && !(k == 0 && makesPlainException(machine, call))) {
                describe(machine, call.arguments().get(k), types.get(k), true, described);
            }
        }
        return List.copyOf(described);
    }

    private void describe(Machine machine, Value value, Type declared, boolean looksInside, Set<Argument> described) {
        String name = declared.getInternalName();
        if (value instanceof Ref object) {
            Header header = machine.heap.header(object);
            if (looksInside
                    && header.isArray()
                    && !header.isOutside()
                    && !workspace.effects().isLost(header)
                    && workspace.lost(header, new Element(0)).isEmpty()
                    && machine.heap.get(object, new Peak()).isEmpty()) {
                Type element = declared.getSort() == Type.ARRAY
                        ? Type.getType(declared.getDescriptor().substring(1))
                        : declared;
                machine.heap
                        .cells(object)
                        .values()
                        .forEach(content -> describe(machine, content, element, false, described));
            } else {
                boolean isExact =
                        machine.isConcrete() ? !header.isOutside() : Types.isExact(workspace.program(), header);
                described.add(new Argument(name, header.type(), isExact, header.lambda()));
            }
        } else if (value instanceof Opaque opaque) {
            described.add(new Argument(
                    name,
                    opaque.type().equals(Opaque.ANY.type())
                            ? name
                            : opaque.type().getInternalName(),
                    false,
                    Optional.empty()));
        } else if (value instanceof EnumTerm constant) {
            described.add(new Argument(name, constant.type(), false, Optional.empty()));
        }
    }

    /** The constructor of one of these calls no method of its receiver but the two that this rules out. */
    private boolean makesPlainException(Machine machine, Call call) {
        Program program = workspace.program();
        return call.reference().name().equals("<init>")
                && call.reference().owner().matches("java/lang/\\w*(Throwable|Exception|Error)")
                && call.arguments().get(0) instanceof Ref exception
                && machine.heap.header(exception).origin() instanceof Origin.Site
                && program.isComplete(machine.heap.header(exception).type())
                && program.ancestry(machine.heap.header(exception).type()).stream()
                        .filter(type -> !program.isJdk(type))
                        .flatMap(type -> program.methodsOf(type).stream())
                        .noneMatch(method -> method.name().matches("fillInStackTrace|initCause"));
    }
}
