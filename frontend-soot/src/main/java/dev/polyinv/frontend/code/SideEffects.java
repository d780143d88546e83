package dev.polyinv.frontend.code;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Finds writes in the code that is otherwise not run: assertions, and what the JDK calls to print or compare. */
public final class SideEffects {
    /** The static field in which the compiler keeps whether assertions are off. */
    public static final String ASSERTIONS_DISABLED = "$assertionsDisabled";

    private static final Set<String> CALLED_BY_THE_JDK =
            Set.of("toString", "formatTo", "equals", "hashCode", "compareTo");

    private final Program program;
    private final FieldUses uses;
    private final Map<String, Boolean> whenInspected = new HashMap<>();

    public SideEffects(Program program, FieldUses uses) {
        this.program = program;
        this.uses = uses;
    }

    /** Whether printing or comparing an object of this class may write something. */
    public boolean whenInspected(String type) {
        return whenInspected.computeIfAbsent(
                type,
                key -> program.ancestry(type).stream()
                        .filter(owner -> !program.isJdk(owner))
                        .flatMap(owner -> program.methodsOf(owner).stream())
                        .anyMatch(method -> (CALLED_BY_THE_JDK.contains(method.name()) || isFunction(type))
                                && !method.isInitializer()
                                && writes(method)));
    }

    /** Whether the body of a lambda may write something, as when a logger asks it for a message. */
    public boolean whenCalled(Reference body) {
        return program.resolve(body.owner(), body.name(), body.descriptor()).stream()
                .anyMatch(this::writes);
    }

    private boolean isFunction(String type) {
        return program.ancestry(type).stream().anyMatch(each -> each.startsWith("java/util/function/"));
    }

    /** Whether an {@code assert} statement of a method may write something. */
    public boolean inAssertions(Method method) {
        return method.instructions()
                .filter(each -> each instanceof FieldInsnNode field && field.name.equals(ASSERTIONS_DISABLED))
                .flatMap(each -> each.getNext() instanceof JumpInsnNode skip
                        ? Stream.iterate(
                                skip.getNext(), at -> at != null && !at.equals(skip.label), AbstractInsnNode::getNext)
                        : Stream.empty())
                .anyMatch(each -> isStore(each)
                        || each.getOpcode() == Opcodes.IINC
                        || (each.getOpcode() >= Opcodes.ISTORE && each.getOpcode() <= Opcodes.ASTORE)
                        || (each instanceof MethodInsnNode call
                                && !program.isJdk(call.owner)
                                && program.resolve(call.owner, call.name, call.desc).stream()
                                        .anyMatch(this::writes)));
    }

    private boolean writes(Method method) {
        return uses.closure(method, Set.of()).stream()
                .filter(callee -> !callee.isConstructor())
                .flatMap(Method::instructions)
                .anyMatch(SideEffects::isStore);
    }

    /** A store into an array of objects is how variable arguments are passed, and doesn't count. */
    private static boolean isStore(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        return opcode == Opcodes.PUTFIELD
                || opcode == Opcodes.PUTSTATIC
                || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE && opcode != Opcodes.AASTORE);
    }
}
