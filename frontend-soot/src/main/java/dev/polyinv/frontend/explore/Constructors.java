package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.code.FieldUses;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** The ways in which the receiver of a subject can come to be. */
record Constructors(Program program, FieldUses uses) {
    /** False for a static method, and for a class that has only static members. */
    boolean makesObjects(Plan plan) {
        return plan.calls().stream().anyMatch(method -> !method.isStatic())
                || (plan.method().isEmpty()
                        && program.allFieldsOf(plan.type()).stream().anyMatch(field -> !field.isStatic()));
    }

    /** The class, and its subclasses that override something that is called. These stand in for an abstract class. */
    List<String> receiverTypes(String type, Set<String> overriders) {
        List<String> subclasses = overriders.stream()
                .filter(other -> program.ancestry(other).contains(type))
                .toList();
        boolean replaced = !subclasses.isEmpty() && program.has(type, Opcodes.ACC_ABSTRACT);
        return Stream.concat(replaced ? Stream.empty() : Stream.of(type), subclasses.stream())
                .toList();
    }

    /** All but the private ones that only other constructors use. */
    List<Method> of(String type) {
        List<Method> all =
                program.methodsOf(type).stream().filter(Method::isConstructor).toList();
        List<Method> usable = all.stream()
                .filter(constructor -> !constructor.has(Opcodes.ACC_PRIVATE) || isUsed(constructor))
                .toList();
        return usable.isEmpty() ? all : usable;
    }

    private boolean isUsed(Method constructor) {
        return uses.methodsNear(constructor.owner()).stream()
                .filter(method -> !(method.isConstructor() && method.owner().equals(constructor.owner())))
                .flatMap(Method::instructions)
                .flatMap(each -> each instanceof MethodInsnNode call
                        ? Stream.of(new Reference(call.owner, call.name, call.desc))
                        : Reference.handlesIn(each))
                .anyMatch(new Reference(constructor.owner(), constructor.name(), constructor.descriptor())::equals);
    }
}
