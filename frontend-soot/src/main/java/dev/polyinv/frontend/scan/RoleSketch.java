package dev.polyinv.frontend.scan;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.common.graph.Traverser;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.DefUse;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Sorts the numbers of one method into state, inputs, coefficients and starts by what its own instructions read and write.
 * It follows no call and no path, so its cost is in step with the method's length.
 */
final class RoleSketch {
    private final Method method;
    private final DefUse flow;
    private final Map<AbstractInsnNode, LocalVariable> parameters = new HashMap<>();
    private final Set<String> state = new LinkedHashSet<>();
    private final Set<String> inputs = new LinkedHashSet<>();
    private final Set<String> given = new LinkedHashSet<>();

    private RoleSketch(Method method) {
        this.method = method;
        flow = DefUse.ofFirstPaths(method);
        List<LocalVariable> declared = method.parameters();
        for (int k = 0; k < declared.size(); k++) {
            parameters.put(flow.parameter(method.isStatic() ? k : k + 1), declared.get(k));
        }
    }

    /** @param isGiven whether a field may start with something else than a literal */
    static Finding of(Subject subject, Method method, boolean step, Predicate<FieldInsnNode> isGiven) {
        RoleSketch sketch = new RoleSketch(method);
        boolean keepsFields = step && sketch.findChangingFields();
        if (!keepsFields) {
            sketch.findLoopVariables();
        }
        sketch.findReads(keepsFields, isGiven);
        return Roles.finding(
                subject, keepsFields, false, List.copyOf(sketch.state), sketch.inputs.stream(), sketch.given.stream());
    }

    private boolean findChangingFields() {
        for (AbstractInsnNode each : method.node().instructions) {
            int opcode = each.getOpcode();
            if (each instanceof FieldInsnNode store && (opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC)) {
                if (NumericState.isNumber(store.desc) && (isFloating(store.desc) || isSignal(store))) {
                    field(store).ifPresent(state::add);
                }
            } else if (opcode == Opcodes.DASTORE || opcode == Opcodes.FASTORE) {
                array(each).filter(name -> !isParameter(name)).ifPresent(state::add);
            } else if (each instanceof MethodInsnNode call && NumericCode.updatesAtomic(call)) {
                maker(call, 0)
                        .flatMap(this::name)
                        .filter(name -> !isParameter(name))
                        .ifPresent(state::add);
            }
        }
        return !state.isEmpty();
    }

    /** Whether a whole number is computed from its old value and an argument, as a counter is not. */
    private boolean isSignal(FieldInsnNode store) {
        Set<AbstractInsnNode> parts =
                ImmutableSet.copyOf(Traverser.<AbstractInsnNode>forGraph(each -> each instanceof FieldInsnNode
                                ? Set.of()
                                : Sets.union(flow.definitions(each, 0), flow.definitions(each, 1)))
                        .breadthFirst(flow.definitions(store, store.getOpcode() == Opcodes.PUTFIELD ? 1 : 0)));
        return parts.stream().anyMatch(each -> each instanceof FieldInsnNode read && read.name.equals(store.name))
                && parts.stream().anyMatch(parameters::containsKey);
    }

    /** The floating-point locals that a loop writes, and that have a value at its head. */
    private void findLoopVariables() {
        InsnList code = method.node().instructions;
        Set<Integer> assigned = new HashSet<>();
        method.parameters().forEach(parameter -> assigned.add(parameter.slot()));
        Map<AbstractInsnNode, Integer> ends = new HashMap<>();
        for (AbstractInsnNode each : code) {
            if (each instanceof JumpInsnNode jump && code.indexOf(jump.label) < code.indexOf(jump)) {
                ends.put(jump.label, code.indexOf(jump));
            }
        }
        for (AbstractInsnNode each : code) {
            int head = code.indexOf(each);
            for (int k = head; k < ends.getOrDefault(each, head); k++) {
                storedSlot(code.get(k))
                        .filter(assigned::contains)
                        .flatMap(slot -> local(slot, head))
                        .ifPresent(state::add);
            }
            storedSlot(each).ifPresent(assigned::add);
        }
    }

    private static Optional<Integer> storedSlot(AbstractInsnNode instruction) {
        return instruction instanceof VarInsnNode store
                        && (store.getOpcode() == Opcodes.DSTORE || store.getOpcode() == Opcodes.FSTORE)
                ? Optional.of(store.var)
                : Optional.empty();
    }

    private Optional<String> local(int slot, int position) {
        InsnList code = method.node().instructions;
        return method.declarations().isEmpty()
                ? Optional.of(method.parameters().stream()
                        .filter(parameter -> parameter.slot() == slot)
                        .map(LocalVariable::name)
                        .findFirst()
                        .orElse("local" + slot))
                : method.declarations().stream()
                        .filter(local -> local.index == slot
                                && code.indexOf(local.start) <= position
                                && position < code.indexOf(local.end))
                        .map(local -> local.name)
                        .findFirst();
    }

    private void findReads(boolean step, Predicate<FieldInsnNode> isGiven) {
        method.parameters().stream()
                .filter(parameter -> isFloating(parameter.type().getDescriptor()))
                .map(LocalVariable::name)
                .forEach(step ? inputs::add : given::add);
        for (AbstractInsnNode each : method.node().instructions) {
            int opcode = each.getOpcode();
            if (each instanceof FieldInsnNode read && opcode == Opcodes.GETFIELD && isFloating(read.desc)) {
                name(read)
                        .filter(name -> isParameter(name) || isGiven.test(read))
                        .ifPresent(name -> (step && isParameter(name) ? inputs : given).add(name));
            } else if (opcode == Opcodes.DALOAD || opcode == Opcodes.FALOAD) {
                array(each).ifPresent(name -> (isParameter(name) ? inputs : given).add(name));
            }
        }
    }

    /** A field of the receiver, of an object that it holds, or of its class. */
    private Optional<String> field(FieldInsnNode access) {
        return name(access).filter(name -> !isParameter(name));
    }

    private Optional<String> array(AbstractInsnNode access) {
        return maker(access, 0).flatMap(this::name).map(name -> name + "[]");
    }

    /** How an assumption names a parameter, or a path of fields from one or from the receiver. */
    private Optional<String> name(AbstractInsnNode value) {
        if (!(value instanceof FieldInsnNode access)) {
            return Optional.ofNullable(parameters.get(value)).map(LocalVariable::name);
        } else if (access.getOpcode() <= Opcodes.PUTSTATIC) {
            return Optional.of(access.name).filter(name -> access.owner.equals(method.owner()));
        } else if (flow.isOnThis(access)) {
            return Optional.of((method.declares(access.name) ? "this." : "") + access.name);
        }
        InsnList code = method.node().instructions;
        return maker(access, 0)
                .filter(holder -> parameters.containsKey(holder) || code.indexOf(holder) < code.indexOf(access))
                .flatMap(this::name)
                .map(holder -> holder + "." + access.name);
    }

    private Optional<AbstractInsnNode> maker(AbstractInsnNode instruction, int operand) {
        Set<AbstractInsnNode> makers = flow.definitions(instruction, operand);
        return makers.size() == 1 ? makers.stream().findFirst() : Optional.empty();
    }

    private boolean isParameter(String name) {
        String root = Splitter.on(CharMatcher.anyOf(".[")).splitToList(name).get(0);
        return parameters.values().stream()
                .anyMatch(parameter -> parameter.name().equals(root));
    }

    private static boolean isFloating(String descriptor) {
        return descriptor.equals("D") || descriptor.equals("F");
    }
}
