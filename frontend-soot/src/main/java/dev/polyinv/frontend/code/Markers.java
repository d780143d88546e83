package dev.polyinv.frontend.code;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.JSRInlinerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.BasicVerifier;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Prepares a copy of a method for Soot. Each jump target gets a marker call that says which variables are in scope there,
 * so that a name never binds to another variable in the same slot. The operand stack is moved to locals across each
 * jump, so that nothing rests on how Soot merges stacks. Each computed value goes to a local of its own at once, since
 * Soot evaluates an operand that is stored later only at that store.
 */
final class Markers {
    static final String OWNER = "dev/polyinv/Marker";

    /** A jump target: its source line, or 0, and the variables that have a value there. */
    record Target(int line, List<LocalVariable> scope) {}

    private final Method copy;
    private final List<Target> targets = new ArrayList<>();
    private final int firstSpareSlot;
    private int nextTemporary;

    Markers(Method method) throws AnalyzerException {
        MethodNode node = method.node();
        MethodNode inlined = new JSRInlinerAdapter(null, node.access, node.name, node.desc, null, null);
        node.instructions.resetLabels();
        node.accept(inlined);
        copy = new Method(method.owner(), inlined);
        firstSpareSlot = inlined.maxLocals;
        nextTemporary = firstSpareSlot + 2 * inlined.maxStack;
        rewrite(new Analyzer<>(new BasicVerifier()).analyze(method.owner(), inlined));
        inlined.maxLocals = nextTemporary;
    }

    MethodNode marked() {
        return copy.node();
    }

    /** By the name of the marker call, which is a number. */
    List<Target> targets() {
        return targets;
    }

    private void rewrite(Frame<BasicValue>[] frames) throws AnalyzerException {
        InsnList code = copy.node().instructions;
        AbstractInsnNode[] original = code.toArray();
        Set<Integer> joins = new HashSet<>();
        copy.instructions().forEach(each -> labels(each).forEach(label -> joins.add(copy.position(label))));
        // Edits wait until the end, since positions are those of the unchanged code.
        List<Runnable> edits = new ArrayList<>();
        AbstractInsnNode previous = null;
        int line = 0;
        for (int i = 0; i < original.length; i++) {
            AbstractInsnNode instruction = original[i];
            Frame<BasicValue> frame = frames[i];
            line = instruction instanceof LineNumberNode number ? number.line : line;
            if (frame == null || instruction.getOpcode() < 0) {
                continue;
            }
            InsnList before = new InsnList();
            if (joins.contains(i)) {
                before.add(mark(new Target(line, scope(i, frame))));
                before.add(load(frame, 0, frame.getStackSize()));
                if (previous != null && fallsThrough(previous)) {
                    AbstractInsnNode last = previous;
                    edits.add(0, () -> code.insert(last, store(frame)));
                }
            }
            int kept = frame.getStackSize() - operandsOfJump(instruction);
            if (!labels(instruction).isEmpty() && kept > 0) {
                before.add(store(frame));
                before.add(load(frame, kept, frame.getStackSize()));
                if (fallsThrough(instruction)) {
                    edits.add(() -> code.insert(instruction, load(frame, 0, kept)));
                }
            }
            edits.add(() -> code.insertBefore(instruction, before));
            if (computes(instruction) && !isStore(original[i + 1])) {
                Frame<BasicValue> after = new Frame<>(frame);
                after.execute(instruction, new BasicInterpreter());
                edits.add(() -> code.insert(
                        instruction,
                        pin(after.getStack(after.getStackSize() - 1).getType())));
            }
            previous = instruction;
        }
        edits.forEach(Runnable::run);
    }

    private InsnList pin(Type type) {
        InsnList moves = new InsnList();
        moves.add(new VarInsnNode(type.getOpcode(Opcodes.ISTORE), nextTemporary));
        moves.add(new VarInsnNode(type.getOpcode(Opcodes.ILOAD), nextTemporary));
        nextTemporary += 2;
        return moves;
    }

    /** Whether it leaves a value that is more than a constant or the copy of another. */
    private static boolean computes(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        if (instruction instanceof MethodInsnNode call) {
            return !call.desc.endsWith(")V");
        } else if (instruction instanceof InvokeDynamicInsnNode site) {
            return !site.desc.endsWith(")V");
        }
        return (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
                || (opcode >= Opcodes.IADD && opcode <= Opcodes.DCMPG && opcode != Opcodes.IINC)
                || (opcode >= Opcodes.NEW && opcode <= Opcodes.ARRAYLENGTH)
                || opcode == Opcodes.GETSTATIC
                || opcode == Opcodes.GETFIELD
                || opcode == Opcodes.CHECKCAST
                || opcode == Opcodes.INSTANCEOF
                || opcode == Opcodes.MULTIANEWARRAY;
    }

    private static boolean isStore(AbstractInsnNode instruction) {
        return instruction.getOpcode() >= Opcodes.ISTORE && instruction.getOpcode() <= Opcodes.ASTORE;
    }

    private InsnList mark(Target target) {
        InsnList call = new InsnList();

        call.add(new MethodInsnNode(Opcodes.INVOKESTATIC, OWNER, String.valueOf(targets.size()), "()V", false));
        targets.add(target);
        return call;
    }

    private InsnList store(Frame<BasicValue> frame) {
        InsnList stores = new InsnList();
        for (int depth = frame.getStackSize() - 1; depth >= 0; depth--) {
            stores.add(move(Opcodes.ISTORE, frame, depth));
        }
        return stores;
    }

    private InsnList load(Frame<BasicValue> frame, int from, int to) {
        InsnList loads = new InsnList();
        for (int depth = from; depth < to; depth++) {
            loads.add(move(Opcodes.ILOAD, frame, depth));
        }
        return loads;
    }

    private VarInsnNode move(int opcode, Frame<BasicValue> frame, int depth) {
        return new VarInsnNode(frame.getStack(depth).getType().getOpcode(opcode), firstSpareSlot + 2 * depth);
    }

    private List<LocalVariable> scope(int position, Frame<BasicValue> frame) {
        List<LocalVariable> scope = new ArrayList<>();
        List<LocalVariable> parameters = copy.parameters();
        for (int slot = copy.isStatic() ? 0 : 1; slot < frame.getLocals(); slot++) {
            Type held = frame.getLocal(slot).getType();
            if (held != null) {
                scope.add(variable(slot, held, declaration(slot, position), parameters));
            }
        }
        return scope;
    }

    private static LocalVariable variable(
            int slot, Type held, Optional<LocalVariableNode> declared, List<LocalVariable> parameters) {
        for (LocalVariable parameter : parameters) {
            if (parameter.slot() == slot
                    && parameter.type().getOpcode(Opcodes.ILOAD) == held.getOpcode(Opcodes.ILOAD)
                    && declared.stream().allMatch(local -> local.name.equals(parameter.name()))) {
                return parameter;
            }
        }
        return declared.map(
                        local -> new LocalVariable(List.of(local.name, "local" + slot), slot, Type.getType(local.desc)))
                .orElseGet(() -> new LocalVariable(List.of("local" + slot), slot, held));
    }

    private Optional<LocalVariableNode> declaration(int slot, int position) {
        return copy.declarations().stream()
                .filter(local -> local.index == slot)
                .filter(local -> copy.position(local.start) <= position && position < copy.position(local.end))
                .findFirst();
    }

    private static List<LabelNode> labels(AbstractInsnNode instruction) {
        List<LabelNode> labels = new ArrayList<>();
        if (instruction instanceof JumpInsnNode jump) {
            labels.add(jump.label);
        } else if (instruction instanceof TableSwitchInsnNode table) {
            labels.addAll(table.labels);
            labels.add(table.dflt);
        } else if (instruction instanceof LookupSwitchInsnNode lookup) {
            labels.addAll(lookup.labels);
            labels.add(lookup.dflt);
        }
        return labels;
    }

    private static int operandsOfJump(AbstractInsnNode jump) {
        int opcode = jump.getOpcode();
        if (opcode == Opcodes.GOTO) {
            return 0;
        }
        return opcode >= Opcodes.IF_ICMPEQ && opcode <= Opcodes.IF_ACMPNE ? 2 : 1;
    }

    private static boolean fallsThrough(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        return opcode != Opcodes.GOTO
                && opcode != Opcodes.ATHROW
                && (opcode < Opcodes.TABLESWITCH || opcode > Opcodes.RETURN);
    }
}
