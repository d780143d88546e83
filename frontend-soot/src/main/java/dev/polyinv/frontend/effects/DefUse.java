package dev.polyinv.frontend.effects;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.reason.Obstacle;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** Which instructions of a method make each value, and which use it. Copies and casts don't count. */
public final class DefUse {
    /** An operand of an instruction, counted from the deepest. */
    record Operand(AbstractInsnNode instruction, int index) {}

    private static final ImmutableList<Number> SHORT_CONSTANTS =
            ImmutableList.of(-1, 0, 1, 2, 3, 4, 5, 0L, 1L, 0f, 1f, 2f, 0d, 1d);

    private final Method method;
    private final List<AbstractInsnNode> parameters = new ArrayList<>();
    private final SetMultimap<AbstractInsnNode, Operand> uses = LinkedHashMultimap.create();
    private final SetMultimap<Operand, AbstractInsnNode> definitions = LinkedHashMultimap.create();

    DefUse(Method method) {
        this(method, true);
    }

    /** Only what the first path to each instruction brings. That takes one pass, and is no ground for a proof. */
    public static DefUse ofFirstPaths(Method method) {
        return new DefUse(method, false);
    }

    private DefUse(Method method, boolean joinsPaths) {
        this.method = method;
        try {
            new Analyzer<>(new Recorder(joinsPaths)).analyze(method.owner(), method.node());
        } catch (AnalyzerException e) {
            throw Obstacle.MALFORMED
                    .at(method.line(), method, String.valueOf(e.getMessage()))
                    .refusal();
        }
    }

    /** Stands for the instruction that makes a parameter. The receiver is the first. */
    public AbstractInsnNode parameter(int index) {
        return parameters.get(index);
    }

    Set<Operand> uses(AbstractInsnNode definition) {
        return uses.get(definition);
    }

    public Set<AbstractInsnNode> definitions(AbstractInsnNode instruction, int operand) {
        return definitions.get(new Operand(instruction, operand));
    }

    /** The number that an operand is, if only one instruction makes it, and that pushes a constant. */
    Optional<Number> literal(AbstractInsnNode instruction, int operand) {
        Set<AbstractInsnNode> makers = definitions(instruction, operand);
        return makers.size() == 1 ? pushed(makers.iterator().next()) : Optional.empty();
    }

    /** The number that an instruction pushes, if it is a constant. */
    public static Optional<Number> pushed(AbstractInsnNode push) {
        int opcode = push.getOpcode();
        if (push instanceof LdcInsnNode constant && constant.cst instanceof Number number) {
            return Optional.of(number);
        } else if (push instanceof IntInsnNode small && opcode != Opcodes.NEWARRAY) {
            return Optional.of(small.operand);
        }
        return opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.DCONST_1
                ? Optional.of(SHORT_CONSTANTS.get(opcode - Opcodes.ICONST_M1))
                : Optional.empty();
    }

    /** Whether the first operand of an instruction can only be {@code this}. */
    public boolean isOnThis(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        return !method.isStatic()
                && opcode != Opcodes.INVOKESTATIC
                && opcode != Opcodes.PUTSTATIC
                && definitions(instruction, 0).equals(Set.of(parameter(0)));
    }

    /** Whether the first operand of an instruction is an array that this method has made. */
    boolean isOnNewArray(AbstractInsnNode instruction) {
        return definitions(instruction, 0).stream()
                .allMatch(each -> each.getOpcode() == Opcodes.NEWARRAY || each.getOpcode() == Opcodes.ANEWARRAY);
    }

    private final class Recorder extends SourceInterpreter {
        private final boolean joinsPaths;

        Recorder(boolean joinsPaths) {
            super(Opcodes.ASM9);
            this.joinsPaths = joinsPaths;
        }

        @Override
        public SourceValue merge(SourceValue first, SourceValue other) {
            return joinsPaths ? super.merge(first, other) : first;
        }

        @Override
        public SourceValue newParameterValue(boolean isInstanceMethod, int slot, Type type) {
            parameters.add(new InsnNode(Opcodes.NOP));
            return new SourceValue(type.getSize(), Iterables.getLast(parameters));
        }

        @Override
        public SourceValue newExceptionValue(TryCatchBlockNode block, Frame<SourceValue> frame, Type type) {
            return new SourceValue(1, block.handler);
        }

        @Override
        public SourceValue copyOperation(AbstractInsnNode instruction, SourceValue value) {
            return value;
        }

        @Override
        public SourceValue unaryOperation(AbstractInsnNode instruction, SourceValue value) {
            return instruction.getOpcode() == Opcodes.CHECKCAST
                    ? value
                    : note(super.unaryOperation(instruction, value), instruction, List.of(value));
        }

        @Override
        public SourceValue binaryOperation(AbstractInsnNode instruction, SourceValue left, SourceValue right) {
            return note(super.binaryOperation(instruction, left, right), instruction, List.of(left, right));
        }

        @Override
        public SourceValue ternaryOperation(
                AbstractInsnNode instruction, SourceValue array, SourceValue index, SourceValue value) {
            return note(
                    super.ternaryOperation(instruction, array, index, value),
                    instruction,
                    List.of(array, index, value));
        }

        @Override
        public SourceValue naryOperation(AbstractInsnNode instruction, List<? extends SourceValue> operands) {
            return note(super.naryOperation(instruction, operands), instruction, operands);
        }

        private SourceValue note(
                SourceValue result, AbstractInsnNode instruction, List<? extends SourceValue> operands) {
            for (int k = 0; k < operands.size(); k++) {
                for (AbstractInsnNode definition : operands.get(k).insns) {
                    uses.put(definition, new Operand(instruction, k));
                    definitions.put(new Operand(instruction, k), definition);
                }
            }
            return result;
        }
    }
}
