package dev.polyinv.frontend.conjecture;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.DefUse;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Guesses from one method the ranges in which it means to keep fields. A limit is a literal or another field. */
final class ClampFinder {
    /** The jumps that are taken if the first operand is the greater, and those if it is the less. */
    private static final Set<Integer> IF_GREATER =
            Set.of(Opcodes.IFGT, Opcodes.IFGE, Opcodes.IF_ICMPGT, Opcodes.IF_ICMPGE);

    private static final Set<Integer> IF_LESS =
            Set.of(Opcodes.IFLT, Opcodes.IFLE, Opcodes.IF_ICMPLT, Opcodes.IF_ICMPLE);

    private final Method method;
    private final DefUse flow;

    ClampFinder(Method method, DefUse flow) {
        this.method = method;
        this.flow = flow;
    }

    /** Conditions such as {@code level <= max}. */
    Set<String> conditions() {
        Set<String> conditions = new LinkedHashSet<>();
        for (AbstractInsnNode instruction : method.node().instructions) {
            if (instruction instanceof FieldInsnNode store
                    && store.getOpcode() == Opcodes.PUTFIELD
                    && "BSIJFD".contains(store.desc)
                    && flow.isOnThis(store)) {
                for (AbstractInsnNode value : sources(store, 1)) {
                    limits(value, store.name, conditions);
                }
            }
        }
        return conditions;
    }

    private void limits(AbstractInsnNode value, String field, Set<String> conditions) {
        if (!(value instanceof MethodInsnNode call)) {
            limit(value)
                    .filter(limit -> !limit.equals(field))
                    .flatMap(limit -> isUpper(value, limit).map(upper -> condition(field, limit, upper)))
                    .ifPresent(conditions::add);
            return;
        }
        int count = Type.getArgumentCount(call.desc);
        int first = call.getOpcode() == Opcodes.INVOKESTATIC ? 0 : 1;
        boolean isExtreme = count == 2 && (call.name.equals("min") || call.name.equals("max"));
        boolean isClamp = count == 3 && call.name.matches("(?i)cl[ai]m?p.*|constrain.*|limit.*|saturate.*");
        for (int k = 0; k < count && (isExtreme || isClamp); k++) {
            boolean upper = isExtreme ? call.name.equals("min") : k == 2;
            if (isExtreme || k > 0) {
                operand(call, first + k)
                        .filter(limit -> !limit.equals(field))
                        .ifPresent(limit -> conditions.add(condition(field, limit, upper)));
            }
            for (AbstractInsnNode inner : sources(call, first + k)) {
                if (inner instanceof MethodInsnNode && position(inner) < position(call)) {
                    limits(inner, field, conditions);
                }
            }
        }
    }

    /** Whether a limit takes the place of something greater, by the last test against it. Empty if there is none. */
    private Optional<Boolean> isUpper(AbstractInsnNode value, String limit) {
        for (AbstractInsnNode each = value; each != null; each = each.getPrevious()) {
            int opcode = each.getOpcode();
            if (each instanceof JumpInsnNode jump && (IF_GREATER.contains(opcode) || IF_LESS.contains(opcode))) {
                AbstractInsnNode before = jump.getPrevious();
                boolean isWide = Opcodes.LCMP <= before.getOpcode() && before.getOpcode() <= Opcodes.DCMPG;
                AbstractInsnNode test = isWide ? before : jump;
                Optional<String> second = isWide || opcode >= Opcodes.IF_ICMPLT ? operand(test, 1) : Optional.of("0");
                boolean firstIsGreater = IF_GREATER.contains(opcode) == (position(jump.label) < position(value));
                if (second.equals(Optional.of(limit))) {
                    return Optional.of(firstIsGreater);
                } else if (operand(test, 0).equals(Optional.of(limit))) {
                    return Optional.of(!firstIsGreater);
                }
            }
        }
        return Optional.empty();
    }

    private Optional<String> operand(AbstractInsnNode instruction, int index) {
        List<AbstractInsnNode> makers = sources(instruction, index);
        return makers.size() == 1 && position(makers.get(0)) < position(instruction)
                ? limit(makers.get(0))
                : Optional.empty();
    }

    private Optional<String> limit(AbstractInsnNode value) {
        if (Opcodes.INEG <= value.getOpcode() && value.getOpcode() <= Opcodes.DNEG) {
            return operand(value, 0).map(limit -> "-" + limit);
        } else if (value instanceof FieldInsnNode read) {
            return read.getOpcode() == Opcodes.GETFIELD && flow.isOnThis(read)
                    ? Optional.of(read.name)
                    : Optional.empty();
        }
        return DefUse.pushed(value)
                .filter(number -> Double.isFinite(number.doubleValue()))
                .map(number -> number instanceof Float ? Double.toString(number.doubleValue()) : number.toString())
                .map(text -> text.replaceFirst("\\.0$", ""));
    }

    /** What makes an operand, seen through conversions, in the order of the code. */
    private List<AbstractInsnNode> sources(AbstractInsnNode instruction, int index) {
        return flow.definitions(instruction, index).stream()
                .filter(maker -> maker.getOpcode() != Opcodes.NOP)
                .sorted(Comparator.comparingInt(this::position))
                .flatMap(maker -> Opcodes.I2L <= maker.getOpcode()
                                && maker.getOpcode() <= Opcodes.I2S
                                && position(maker) < position(instruction)
                        ? sources(maker, 0).stream()
                        : Stream.of(maker))
                .toList();
    }

    private int position(AbstractInsnNode instruction) {
        return method.node().instructions.indexOf(instruction);
    }

    private static String condition(String field, String limit, boolean isUpper) {
        return isUpper ? field + " <= " + limit : limit + " <= " + field;
    }
}
