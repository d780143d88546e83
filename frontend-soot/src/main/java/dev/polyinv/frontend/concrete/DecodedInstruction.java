package dev.polyinv.frontend.concrete;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** One instruction, decoded for speed. All constants are {@code LDC}, and both kinds of switch are {@code LOOKUPSWITCH}. */
public final class DecodedInstruction {
    public final LinkedMethod method;
    public final AbstractInsnNode node;

    /** The source line, or 0. */
    public final int line;

    final int opcode;

    /** A local, a jump's target, the size of a constant, or a number of dimensions. */
    final int operand;

    /** A constant number, or an increment. */
    final long bits;

    /** What the instruction names, once that is linked. */
    @Nullable
    Object link;

    /** @param positions of the method's nodes among its real instructions */
    DecodedInstruction(LinkedMethod method, AbstractInsnNode node, int line, Function<LabelNode, Integer> positions) {
        this.method = method;
        this.node = node;
        this.line = line;
        Number constant = constant(node).orElse(null);
        if (constant != null) {
            opcode = Opcodes.LDC;
            operand = constant instanceof Long || constant instanceof Double ? 2 : 1;
            bits = bits(constant);
            return;
        }
        opcode = node instanceof TableSwitchInsnNode ? Opcodes.LOOKUPSWITCH : node.getOpcode();
        bits = node instanceof IincInsnNode increment ? increment.incr : 0;
        if (node instanceof VarInsnNode variable) {
            operand = variable.var;
        } else if (node instanceof IincInsnNode increment) {
            operand = increment.var;
        } else if (node instanceof JumpInsnNode jump) {
            operand = positions.apply(jump.label);
        } else if (node instanceof TableSwitchInsnNode table) {
            operand = positions.apply(table.dflt);
            link = cases(IntStream.rangeClosed(table.min, table.max).boxed().toList(), table.labels, positions);
        } else if (node instanceof LookupSwitchInsnNode lookup) {
            operand = positions.apply(lookup.dflt);
            link = cases(lookup.keys, lookup.labels, positions);
        } else {
            operand = node instanceof MultiANewArrayInsnNode array ? array.dims : 0;
        }
    }

    private static ImmutableMap<Integer, Integer> cases(
            List<Integer> keys, List<LabelNode> labels, Function<LabelNode, Integer> positions) {
        ImmutableMap.Builder<Integer, Integer> cases = ImmutableMap.builder();
        for (int k = 0; k < keys.size(); k++) {
            cases.put(keys.get(k), positions.apply(labels.get(k)));
        }
        return cases.buildKeepingLast();
    }

    static long bits(Number number) {
        return number instanceof Double || number instanceof Float
                ? Double.doubleToRawLongBits(number.doubleValue())
                : number.longValue();
    }

    /** The number that an instruction pushes, if it pushes a constant one. */
    public static Optional<Number> constant(AbstractInsnNode node) {
        int opcode = node.getOpcode();
        if (opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.ICONST_5) {
            return Optional.of(opcode - Opcodes.ICONST_0);
        }
        return switch (opcode) {
            case Opcodes.LCONST_0, Opcodes.LCONST_1 -> Optional.of((long) opcode - Opcodes.LCONST_0);
            case Opcodes.FCONST_0, Opcodes.FCONST_1, Opcodes.FCONST_2 ->
                Optional.of((float) (opcode - Opcodes.FCONST_0));
            case Opcodes.DCONST_0, Opcodes.DCONST_1 -> Optional.of((double) (opcode - Opcodes.DCONST_0));
            case Opcodes.BIPUSH, Opcodes.SIPUSH -> Optional.of(((IntInsnNode) node).operand);
            case Opcodes.LDC ->
                ((LdcInsnNode) node).cst instanceof Number number ? Optional.of(number) : Optional.empty();
            default -> Optional.empty();
        };
    }
}
