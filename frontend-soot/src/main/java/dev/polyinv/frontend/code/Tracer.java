package dev.polyinv.frontend.code;

import dev.polyinv.frontend.code.FieldUses.Use;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/** Carries the references that a field or a parameter leads to through a method, and notes what happens to them. */
@SuppressWarnings("ReferenceEquality")
final class Tracer extends BasicInterpreter {
    /** Stands for every reference that is reached from the one that is followed. */
    private static final BasicValue FOLLOWED = new BasicValue(Type.getObjectType("followed"));

    private static final BasicValue THIS = new BasicValue(Type.getObjectType("this"));

    /** Calls are followed this deep. Past that, anything may happen. */
    private static final int MAX_DEPTH = 8;

    private final Program program;
    private final FieldUses fields;
    private final Object source;
    private final int depth;
    private final Set<Use> uses = EnumSet.noneOf(Use.class);

    Tracer(Program program, FieldUses fields, Object source, int depth) {
        super(Opcodes.ASM9);
        this.program = program;
        this.fields = fields;
        this.source = source;
        this.depth = depth;
    }

    Set<Use> uses() {
        return uses;
    }

    @Override
    public BasicValue newParameterValue(boolean isInstanceMethod, int slot, Type type) {
        if (source.equals(slot)) {
            return FOLLOWED;
        }
        return isInstanceMethod && slot == 0 ? THIS : newValue(type);
    }

    @Override
    public BasicValue newOperation(AbstractInsnNode instruction) throws AnalyzerException {
        BasicValue plain = super.newOperation(instruction);
        return plain.isReference() && fields.accesses(instruction, source) ? FOLLOWED : plain;
    }

    @Override
    public @Nullable BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue operand)
            throws AnalyzerException {
        if (instruction.getOpcode() == Opcodes.PUTSTATIC) {
            store(instruction, THIS, operand);
        } else if (fields.accesses(instruction, source)
                && operand != THIS
                && source instanceof Field field
                && field.isReference()) {
            uses.add(Use.OF_ANOTHER);
        }
        return derive(
                super.unaryOperation(instruction, operand),
                operand == FOLLOWED || fields.accesses(instruction, source));
    }

    @Override
    public @Nullable BasicValue binaryOperation(AbstractInsnNode instruction, BasicValue left, BasicValue right)
            throws AnalyzerException {
        if (instruction.getOpcode() == Opcodes.PUTFIELD) {
            store(instruction, left, right);
        }
        return derive(super.binaryOperation(instruction, left, right), left == FOLLOWED);
    }

    @Override
    public @Nullable BasicValue ternaryOperation(
            AbstractInsnNode instruction, BasicValue array, BasicValue index, BasicValue value) {
        store(instruction, array, value);
        return null;
    }

    @Override
    public @Nullable BasicValue naryOperation(AbstractInsnNode instruction, List<? extends BasicValue> arguments)
            throws AnalyzerException {
        int slot = 0;
        boolean returned = false;
        for (BasicValue argument : arguments) {
            if (argument == FOLLOWED && slot == 0 && readsList(instruction)) {
                returned = true;
            } else if (argument == FOLLOWED) {
                Set<Use> inCallee = pass(instruction, slot);
                returned |= inCallee.contains(Use.LEAKS);
                uses.addAll(inCallee);
            }
            slot += argument.getSize();
        }
        return derive(super.naryOperation(instruction, arguments), returned);
    }

    @Override
    public void returnOperation(AbstractInsnNode instruction, BasicValue value, BasicValue expected) {
        if (value == FOLLOWED) {
            uses.add(Use.LEAKS);
        }
    }

    @Override
    public BasicValue merge(BasicValue first, BasicValue second) {
        boolean followed = first == FOLLOWED || second == FOLLOWED;
        if (first != second && first.isReference() && second.isReference()) {
            return followed ? FOLLOWED : BasicValue.REFERENCE_VALUE;
        }
        return super.merge(first, second);
    }

    private @Nullable BasicValue derive(@Nullable BasicValue plain, boolean fromFollowed) {
        return fromFollowed && plain != null && plain.isReference() ? FOLLOWED : plain;
    }

    private void store(AbstractInsnNode instruction, BasicValue target, BasicValue value) {
        if (fields.accesses(instruction, source)) {
            uses.addAll(target == THIS ? Set.of(Use.ASSIGNS) : Set.of(Use.ASSIGNS, Use.OF_ANOTHER));
        } else if (target == FOLLOWED) {
            uses.add(Use.CHANGES_CONTENTS);
        } else if (value == FOLLOWED) {
            boolean stays = target == THIS
                    && source instanceof Field field
                    && instruction instanceof FieldInsnNode access
                    && access.owner.equals(field.owner());
            uses.add(stays ? Use.MOVES : Use.LEAKS);
        }
    }

    /** Whether it only looks into a list, of a class that the JDK has. */
    private boolean readsList(AbstractInsnNode instruction) {
        return instruction instanceof MethodInsnNode call
                && call.owner.equals("java/util/List")
                && call.name.matches("get|size|isEmpty")
                && program.subtypes(call.owner).stream().allMatch(program::isJdk);
    }

    private Set<Use> pass(AbstractInsnNode instruction, int slot) {
        if (!(instruction instanceof MethodInsnNode call)) {
            return Set.of(Use.LEAKS);
        }
        if (call.name.equals("arraycopy") && call.owner.equals("java/lang/System")) {
            return slot == 0 ? Set.of() : Set.of(Use.CHANGES_CONTENTS);
        }
        if ((call.owner.startsWith("[") || program.isJdk(call.owner))
                && ReadOnlyCalls.includes(call.owner, call.name)) {
            return ReadOnlyCalls.makesShallowCopy(call.owner, call.name, call.desc) ? Set.of(Use.LEAKS) : Set.of();
        }
        Optional<Method> target = fields.callee(call)
                .filter(callee -> callee.hasBody() && depth < MAX_DEPTH)
                .filter(callee -> program.isJdk(callee.owner())
                        ? call.getOpcode() != Opcodes.INVOKEINTERFACE
                        : program.overriders(call.owner, callee).isEmpty());
        return target.map(callee -> fields.follow(callee, slot, depth + 1))
                .orElse(EnumSet.of(Use.CHANGES_CONTENTS, Use.LEAKS));
    }
}
