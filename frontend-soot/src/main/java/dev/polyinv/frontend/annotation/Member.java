package dev.polyinv.frontend.annotation;

import static java.util.stream.Collectors.joining;

import dev.polyinv.frontend.classes.ClassRepository;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A method that a programmer wrote, with the class that declares it. */
record Member(ClassNode owner, MethodNode method) {
    static List<Member> declaredBy(ClassNode type) {
        return type.methods.stream()
                .map(method -> new Member(type, method))
                .filter(member -> !member.has(Opcodes.ACC_BRIDGE | Opcodes.ACC_SYNTHETIC))
                .filter(member -> !member.method.name.equals("<clinit>"))
                .toList();
    }

    /** The methods that a class inherits from outside the JDK and doesn't override. */
    static List<Member> inheritedBy(ClassNode type, ClassRepository classes) {
        Set<String> hidden = new HashSet<>(overriders(type));
        List<Member> inherited = new ArrayList<>();
        for (String name : classes.supertypes(type.name)) {
            classes.node(name).filter(unused -> !classes.isJdkClass(name)).ifPresent(parent -> {
                declaredBy(parent).stream()
                        .filter(member -> member.isInheritable() && !hidden.contains(member.signature()))
                        .forEach(inherited::add);
                hidden.addAll(overriders(parent));
            });
        }
        return inherited;
    }

    private static List<String> overriders(ClassNode type) {
        return type.methods.stream()
                .map(method -> new Member(type, method))
                .filter(member -> !member.has(Opcodes.ACC_ABSTRACT) && !member.onlyWidensAccess())
                .map(Member::signature)
                .toList();
    }

    /** Whether this is the bridge by which a public class offers a method of its package-private superclass. */
    private boolean onlyWidensAccess() {
        return has(Opcodes.ACC_BRIDGE)
                && Arrays.stream(method.instructions.toArray())
                        .anyMatch(instruction -> instruction instanceof MethodInsnNode call
                                && call.getOpcode() == Opcodes.INVOKESPECIAL
                                && call.desc.equals(method.desc));
    }

    private boolean isInheritable() {
        return !isConstructor() && !has(Opcodes.ACC_PRIVATE);
    }

    boolean isConstructor() {
        return method.name.equals("<init>");
    }

    boolean has(int anyOfAccess) {
        return (method.access & anyOfAccess) != 0;
    }

    boolean hasClaims() {
        return !Declared.on(method).claims().isEmpty();
    }

    /** Such as {@code run(double,double[])}. */
    String signature() {
        return Arrays.stream(Type.getArgumentTypes(method.desc))
                .map(Type::getClassName)
                .collect(joining(",", method.name + "(", ")"));
    }

    /** The first source line, or 0. */
    int line() {
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof LineNumberNode number) {
                return number.line;
            }
        }
        return 0;
    }

    /** Whether a parameter or a local has this name. */
    boolean declares(String variable) {
        return Stream.concat(
                        Stream.ofNullable(method.localVariables)
                                .flatMap(List::stream)
                                .map(local -> local.name),
                        Stream.ofNullable(method.parameters)
                                .flatMap(List::stream)
                                .map(parameter -> parameter.name))
                .anyMatch(name -> Objects.equals(name, variable));
    }
}
