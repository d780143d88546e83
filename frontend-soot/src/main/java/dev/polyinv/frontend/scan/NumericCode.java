package dev.polyinv.frontend.scan;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** A quick look at the instructions of a method, which spares the frontend those that keep no numeric state. */
final class NumericCode {
    private static final Set<Integer> ARITHMETIC = Set.of(
            Opcodes.DADD,
            Opcodes.DSUB,
            Opcodes.DMUL,
            Opcodes.DDIV,
            Opcodes.DREM,
            Opcodes.FADD,
            Opcodes.FSUB,
            Opcodes.FMUL,
            Opcodes.FDIV,
            Opcodes.FREM);

    private final MethodNode method;
    private final List<AbstractInsnNode> code;

    NumericCode(MethodNode method) {
        this.method = method;
        this.code = Arrays.asList(method.instructions.toArray());
    }

    /** Whether some loop computes with floating point and stores the result. */
    boolean hasLoop() {
        return code.stream()
                .filter(JumpInsnNode.class::isInstance)
                .map(JumpInsnNode.class::cast)
                .filter(jump -> indexOf(jump.label) < indexOf(jump))
                .map(jump -> code.subList(indexOf(jump.label), indexOf(jump)))
                .anyMatch(body -> computes(body) && body.stream().anyMatch(NumericCode::stores));
    }

    /** Whether it computes with a floating-point field, or with an array in one, and may write the same again. */
    boolean isStep() {
        Set<String> read = numericFields(Opcodes.GETFIELD, Opcodes.GETSTATIC)
                .map(field -> field.name)
                .collect(Collectors.toSet());
        boolean feedsBack =
                numericFields(Opcodes.PUTFIELD, Opcodes.PUTSTATIC).anyMatch(field -> read.contains(field.name));
        boolean writesElements =
                numericFields(Opcodes.GETFIELD, Opcodes.GETSTATIC).anyMatch(field -> field.desc.startsWith("["))
                        && code.stream().anyMatch(NumericCode::storesElement);
        return computes(code) && (feedsBack || writesElements);
    }

    /** Whether it computes, and reads and writes one numeric field of any type, or updates an atomic number. */
    boolean updatesAnyNumber() {
        Set<String> read = new HashSet<>();
        boolean updates = false;
        for (AbstractInsnNode each : code) {
            if (each instanceof FieldInsnNode field && NumericState.isNumber(field.desc)) {
                if (each.getOpcode() == Opcodes.GETFIELD || each.getOpcode() == Opcodes.GETSTATIC) {
                    read.add(field.name);
                } else {
                    updates |= read.contains(field.name);
                }
            } else if (each instanceof MethodInsnNode call) {
                updates |= updatesAtomic(call);
            }
        }
        return updates && code.stream().anyMatch(NumericState::computes);
    }

    static boolean updatesAtomic(MethodInsnNode call) {
        return call.getOpcode() == Opcodes.INVOKEVIRTUAL
                && NumericState.holdsNumbers(call.owner + ";")
                && !call.name.matches("get|sum|length|clone|toString|.*Value");
    }

    private Stream<FieldInsnNode> numericFields(int instanceOpcode, int staticOpcode) {
        return code.stream()
                .filter(each -> each.getOpcode() == instanceOpcode || each.getOpcode() == staticOpcode)
                .map(FieldInsnNode.class::cast)
                .filter(field -> isFloatingPoint(field.desc));
    }

    private int indexOf(AbstractInsnNode instruction) {
        return method.instructions.indexOf(instruction);
    }

    private static boolean computes(List<AbstractInsnNode> instructions) {
        return instructions.stream()
                .anyMatch(each -> ARITHMETIC.contains(each.getOpcode())
                        || (each instanceof MethodInsnNode call
                                && isFloatingPoint(call.desc)
                                && !call.desc.startsWith("()")));
    }

    private static boolean stores(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        if (instruction instanceof FieldInsnNode field) {
            return (opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC) && isFloatingPoint(field.desc);
        }
        return instruction instanceof VarInsnNode
                ? opcode == Opcodes.DSTORE || opcode == Opcodes.FSTORE
                : storesElement(instruction);
    }

    private static boolean storesElement(AbstractInsnNode instruction) {
        return instruction.getOpcode() == Opcodes.DASTORE || instruction.getOpcode() == Opcodes.FASTORE;
    }

    /** Of a field's type or a method's result, or of their elements. */
    private static boolean isFloatingPoint(String descriptor) {
        return descriptor.endsWith("D") || descriptor.endsWith("F");
    }
}
