package dev.polyinv.campaign.client;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Adds calls of {@link Hooks} to a class, so that a run always ends, stays among the {@link SafeCalls}, and shows its
 * loop heads. No instruction is changed or moved.
 */
final class Instrumenter {
    private final Classes classes;

    Instrumenter(Classes classes) {
        this.classes = classes;
    }

    byte[] instrument(ClassNode type) {
        for (MethodNode method : type.methods) {
            String promise = Bytecode.assumptions(method.invisibleAnnotations).stream()
                    .filter(text -> Expression.roots(text).contains("result"))
                    .collect(joining(" && "));
            if (!promise.isEmpty() && method.desc.endsWith(")D")) {
                keepPromise(method, promise);
            }
            if (method.instructions.size() > 0) {
                if (Bytecode.hasInvariant(method)) {
                    Bytecode.mainLoop(method).ifPresent(head -> probe(type, method, head));
                }
                guard(method);
                method.instructions.insert(hook("enter", "(Ljava/lang/String;)V", Bytecode.key(type, method)));
            }
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.accept(writer);
        return writer.toByteArray();
    }

    private static void keepPromise(MethodNode method, String promise) {
        if ((method.access & Opcodes.ACC_NATIVE) != 0) {
            method.access &= ~Opcodes.ACC_NATIVE;
            method.instructions.add(hook("input", "(Ljava/lang/String;)D", promise));
            method.instructions.add(new InsnNode(Opcodes.DRETURN));
        }
        for (AbstractInsnNode instruction : method.instructions.toArray()) {
            if (instruction.getOpcode() == Opcodes.DRETURN) {
                method.instructions.insertBefore(instruction, new InsnNode(Opcodes.DUP2));
                method.instructions.insertBefore(instruction, hook("returning", "(DLjava/lang/String;)V", promise));
            }
        }
    }

    private void guard(MethodNode method) {
        InsnList code = method.instructions;
        List<JumpInsnNode> backwards = Bytecode.backwardJumps(method);
        for (AbstractInsnNode instruction : code.toArray()) {
            if (instruction.getOpcode() == Opcodes.NEWARRAY || instruction.getOpcode() == Opcodes.ANEWARRAY) {
                code.insertBefore(instruction, new InsnNode(Opcodes.DUP));
                code.insertBefore(instruction, hook("allocate", "(I)V"));
            } else if (!isSafe(instruction)) {
                code.insertBefore(instruction, hook("refuse", "()V"));
            } else if (instruction instanceof MethodInsnNode call && call.owner.equals("java/io/PrintStream")) {
                code.insertBefore(instruction, hook("print", "()V"));
            }
        }
        backwards.forEach(jump -> code.insertBefore(jump, hook("turn", "()V")));
    }

    boolean isSafe(AbstractInsnNode instruction) {
        if (instruction instanceof MethodInsnNode call) {
            return isSafe(call.owner, call.name, call.desc);
        } else if (instruction instanceof InvokeDynamicInsnNode site) {
            for (Object argument : site.bsmArgs) {
                if (argument instanceof Handle to && !isSafe(to.getOwner(), to.getName(), to.getDesc())) {
                    return false;
                }
            }
        }
        return true;
    }

    /** A call that names a class under test may run what it inherits from the JDK. */
    private boolean isSafe(String owner, String name, String descriptor) {
        Optional<ClassNode> type = classes.find(owner);
        if (type.isEmpty()) {
            return SafeCalls.allows(owner, name, descriptor);
        }
        return type.get().methods.stream()
                        .anyMatch(method -> method.name.equals(name) && method.desc.equals(descriptor))
                || isSafe(type.get().superName, name, descriptor);
    }

    private static void probe(ClassNode type, MethodNode method, LabelNode head) {
        InsnList code = method.instructions;
        AbstractInsnNode first = head;
        while (first.getOpcode() < 0) {
            first = first.getNext();
        }
        int at = code.indexOf(first);
        List<LocalVariableNode> locals = Bytecode.locals(method).stream()
                .filter(local -> code.indexOf(local.start) <= at && at < code.indexOf(local.end))
                .toList();
        MethodNode probe = new MethodNode();
        GeneratorAdapter out = new GeneratorAdapter(probe, Opcodes.ACC_STATIC, "probe", "()V");
        out.push(type.name + "." + method.name + method.desc);
        out.push(locals.stream().map(local -> local.name).collect(joining(",")));
        out.push(locals.size());
        out.newArray(Type.getType(Object.class));
        for (int k = 0; k < locals.size(); k++) {
            Type held = Type.getType(locals.get(k).desc);
            out.dup();
            out.push(k);
            probe.visitVarInsn(held.getOpcode(Opcodes.ILOAD), locals.get(k).index);
            out.valueOf(held);
            out.arrayStore(Type.getType(Object.class));
        }
        probe.instructions.add(hook("loopHead", "(Ljava/lang/String;Ljava/lang/String;[Ljava/lang/Object;)V"));
        code.insertBefore(first, probe.instructions);
    }

    private static InsnList hook(String name, String descriptor, String... constants) {
        InsnList code = new InsnList();
        for (String constant : constants) {
            code.add(new LdcInsnNode(constant));
        }
        code.add(new MethodInsnNode(Opcodes.INVOKESTATIC, Type.getInternalName(Hooks.class), name, descriptor));
        return code;
    }
}
