package dev.polyinv.campaign.client;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/** What a class file says and reflection doesn't. */
final class Bytecode {
    private Bytecode() {}

    static Stream<AbstractInsnNode> instructions(MethodNode method) {
        return Arrays.stream(method.instructions.toArray());
    }

    static String key(ClassNode type, MethodNode method) {
        return Restrictions.key(type.name, method.name, Type.getArgumentCount(method.desc));
    }

    /** Such as {@code step(double,Stage[])}, with no packages and no outer classes. */
    static String label(MethodNode method) {
        return Arrays.stream(Type.getArgumentTypes(method.desc))
                .map(type -> type.getClassName().replaceAll(".*[.$]", ""))
                .collect(joining(",", method.name + "(", ")"));
    }

    static List<LocalVariableNode> locals(MethodNode method) {
        return method.localVariables == null ? List.of() : method.localVariables;
    }

    static List<String> parameterNames(MethodNode method) {
        List<String> names = new ArrayList<>();
        int next = (method.access & Opcodes.ACC_STATIC) == 0 ? 1 : 0;
        for (Type type : Type.getArgumentTypes(method.desc)) {
            int slot = next;
            names.add(locals(method).stream()
                    .filter(local -> local.index == slot)
                    .min(Comparator.comparingInt(local -> method.instructions.indexOf(local.start)))
                    .map(local -> local.name)
                    .orElse("arg" + names.size()));
            next += type.getSize();
        }
        return names;
    }

    static List<String> assumptions(@Nullable List<?> annotations) {
        List<String> texts = new ArrayList<>();
        for (Object each : annotations == null ? List.of() : annotations) {
            AnnotationNode annotation = (AnnotationNode) each;
            if (annotation.desc.startsWith("Ldev/polyinv/Assume") && annotation.values != null) {
                Object value = annotation.values.get(annotation.values.indexOf("value") + 1);
                if (value instanceof List<?> repeated) {
                    texts.addAll(assumptions(repeated));
                } else if (annotation.values.contains("value")) {
                    texts.add((String) value);
                }
            }
        }
        return texts;
    }

    static boolean hasInvariant(MethodNode method) {
        return method.invisibleAnnotations != null
                && method.invisibleAnnotations.stream()
                        .anyMatch(each -> each.desc.startsWith("Ldev/polyinv/Invariant"));
    }

    static boolean returns(MethodNode method) {
        return instructions(method)
                .anyMatch(each -> Opcodes.IRETURN <= each.getOpcode() && each.getOpcode() <= Opcodes.RETURN);
    }

    static List<JumpInsnNode> backwardJumps(MethodNode method) {
        InsnList code = method.instructions;
        return instructions(method)
                .flatMap(each -> each instanceof JumpInsnNode jump ? Stream.of(jump) : Stream.empty())
                .filter(jump -> code.indexOf(jump.label) < code.indexOf(jump))
                .toList();
    }

    /** The head of the loop that ends last. Loops inside or before it may be exempt from a property. */
    static Optional<LabelNode> mainLoop(MethodNode method) {
        InsnList code = method.instructions;
        List<JumpInsnNode> jumps = backwardJumps(method);
        return jumps.stream()
                .filter(jump -> code.indexOf(jump) >= code.indexOf(jumps.get(jumps.size() - 1).label))
                .map(jump -> jump.label)
                .min(Comparator.comparingInt(code::indexOf));
    }
}
