package dev.polyinv.frontend.code;

import dev.polyinv.frontend.classes.ClassRepository;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/**
 * Turns the calls of an {@code AtomicIntegerFieldUpdater} or {@code AtomicLongFieldUpdater} into plain reads and writes of
 * its volatile field, so that every stage sees them. An updater that is used in any other way stays reflection.
 */
final class FieldUpdaters {
    private static final Pattern UPDATER =
            Pattern.compile("Ljava/util/concurrent/atomic/Atomic(Integer|Long)FieldUpdater;");
    private static final Pattern CALLS = Pattern.compile(
            "get|set|lazySet|(weakC|c)ompareAndSet|getAnd(Set|Add|Increment|Decrement)|(add|increment|decrement)AndGet");

    /** A call or a store, and the one instruction that gives each of its operands, or null where several may. */
    private record Site(MethodNode method, AbstractInsnNode instruction, List<@Nullable AbstractInsnNode> operands) {}

    private final ClassNode type;

    private FieldUpdaters(ClassNode type) {
        this.type = type;
    }

    /** Changes a class in place. */
    static ClassNode inline(ClassNode type, ClassRepository repository) {
        for (FieldNode updater : type.fields) {
            int flags = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL;
            if ((updater.access & flags) == flags
                    && UPDATER.matcher(updater.desc).matches()
                    && nestmates(type, repository)
                            .allMatch(other ->
                                    !repository.ownersNamed(other, updater.name).contains(type.name))) {
                // The repository's index finds a field's writers only in classes whose own bytes name it.
                new FieldUpdaters(type)
                        .inline(
                                updater,
                                field ->
                                        repository.ownersNamed(type.name, field).contains(type.name));
            }
        }
        return type;
    }

    /** The other classes that can use its private fields. */
    private static Stream<String> nestmates(ClassNode type, ClassRepository repository) {
        String host = type.nestHostClass == null ? type.name : type.nestHostClass;
        return Stream.concat(
                        Stream.of(host),
                        repository.node(host).map(node -> node.nestMembers).stream()
                                .flatMap(List::stream))
                .filter(other -> !other.equals(type.name));
    }

    private void inline(FieldNode updater, Predicate<String> isIndexed) {
        List<Site> sites = type.methods.stream()
                .filter(method -> Stream.of(method.instructions.toArray()).anyMatch(each -> names(each, updater)))
                .flatMap(method -> sites(method).stream())
                .toList();
        List<Site> stores =
                sites.stream().filter(site -> names(site.instruction, updater)).toList();
        List<Site> calls = sites.stream()
                .filter(site -> names(site.operands.get(0), updater) && isPlainCall(site, updater))
                .toList();
        long mentions = type.methods.stream()
                .flatMap(method -> Stream.of(method.instructions.toArray()))
                .filter(each -> names(each, updater))
                .count();
        if (stores.size() != 1
                || mentions
                        != 1
                                + calls.stream()
                                        .map(site -> site.operands.get(0))
                                        .distinct()
                                        .count()) {
            return;
        }
        for (Site maker : sites) {
            Optional<FieldNode> field = target(maker, updater).filter(each -> isIndexed.test(each.name));
            if (maker.instruction.equals(stores.get(0).operands.get(0)) && field.isPresent()) {
                // The class literal takes the updater's place, so that a use before this point still throws.
                maker.method.instructions.set(maker.operands.get(1), new InsnNode(Opcodes.ACONST_NULL));
                maker.method.instructions.set(maker.instruction, new InsnNode(Opcodes.POP));
                calls.forEach(call -> replace(call, field.get()));
            }
        }
    }

    /** The field of this class that a call of {@code newUpdater} names. */
    private Optional<FieldNode> target(Site site, FieldNode updater) {
        return type.fields.stream()
                .filter(field -> site.instruction instanceof MethodInsnNode call
                        && isOf(call, updater)
                        && call.name.equals("newUpdater")
                        && site.operands.size() == 2
                        && site.operands.get(0) instanceof LdcInsnNode owner
                        && owner.cst.equals(Type.getObjectType(type.name))
                        && site.operands.get(1) instanceof LdcInsnNode name
                        && name.cst.equals(field.name))
                .filter(field -> (field.access & (Opcodes.ACC_VOLATILE | Opcodes.ACC_STATIC)) == Opcodes.ACC_VOLATILE
                        && field.desc.equals(updater.desc.contains("Long") ? "J" : "I"))
                .findFirst();
    }

    /** Whether it is one of the simple calls, on {@code this}, whose updater comes straight from its field. */
    private static boolean isPlainCall(Site site, FieldNode updater) {
        return site.instruction instanceof MethodInsnNode call
                && call.getOpcode() == Opcodes.INVOKEVIRTUAL
                && isOf(call, updater)
                && CALLS.matcher(call.name).matches()
                && (site.method.access & Opcodes.ACC_STATIC) == 0
                && site.operands.size() > 1
                && site.operands.get(1) instanceof VarInsnNode self
                && self.var == 0
                && self.getOpcode() == Opcodes.ALOAD
                && site.operands.get(0) instanceof FieldInsnNode load
                && self.equals(load.getNext())
                && Stream.of(site.method.instructions.toArray())
                        .noneMatch(each -> each.getOpcode() == Opcodes.ASTORE && ((VarInsnNode) each).var == 0);
    }

    private static boolean isOf(MethodInsnNode call, FieldNode updater) {
        return updater.desc.equals("L" + call.owner + ";");
    }

    private boolean names(@Nullable AbstractInsnNode instruction, FieldNode updater) {
        return instruction instanceof FieldInsnNode access
                && access.name.equals(updater.name)
                && access.owner.equals(type.name);
    }

    /** The calls that take something, and the stores into static fields. None if the method is malformed. */
    private List<Site> sites(MethodNode method) {
        List<Site> sites = new ArrayList<>();
        try {
            Frame<SourceValue>[] frames = new Analyzer<>(new SourceInterpreter()).analyze(type.name, method);
            for (int at = 0; at < frames.length; at++) {
                AbstractInsnNode instruction = method.instructions.get(at);
                int count = instruction instanceof MethodInsnNode call
                        ? Type.getArgumentCount(call.desc) + (call.getOpcode() == Opcodes.INVOKESTATIC ? 0 : 1)
                        : instruction.getOpcode() == Opcodes.PUTSTATIC ? 1 : 0;
                List<@Nullable AbstractInsnNode> operands = new ArrayList<>();
                for (int k = count; k > 0 && frames[at] != null; k--) {
                    Set<AbstractInsnNode> sources = frames[at].getStack(frames[at].getStackSize() - k).insns;
                    operands.add(sources.size() == 1 ? sources.iterator().next() : null);
                }
                if (!operands.isEmpty()) {
                    sites.add(new Site(method, instruction, operands));
                }
            }
            return sites;
        } catch (AnalyzerException e) {
            return List.of();
        }
    }

    /** The arguments go to new locals, the last first, and the old value to another. */
    private void replace(Site site, FieldNode field) {
        String name = ((MethodInsnNode) site.instruction).name;
        Type number = Type.getType(field.desc);
        int load = number.getOpcode(Opcodes.ILOAD);
        int last = site.method.maxLocals;
        int expected = last + 2;
        int old = last + 4;
        site.method.maxLocals += 6;
        site.method.maxStack += 5;
        InsnList code = new InsnList();
        for (int k = 2; k < site.operands.size(); k++) {
            code.add(new VarInsnNode(number.getOpcode(Opcodes.ISTORE), k == 2 ? last : expected));
        }
        code.add(new InsnNode(Opcodes.POP));
        code.add(new MethodInsnNode(Opcodes.INVOKEVIRTUAL, Program.OBJECT, "getClass", "()Ljava/lang/Class;"));
        code.add(new InsnNode(Opcodes.POP));
        code.add(new VarInsnNode(Opcodes.ALOAD, 0));
        code.add(new FieldInsnNode(Opcodes.GETFIELD, type.name, field.name, field.desc));
        code.add(new VarInsnNode(number.getOpcode(Opcodes.ISTORE), old));
        if (name.matches("(?i).*(add|crement).*")) {
            code.add(new VarInsnNode(load, old));
            code.add(
                    site.operands.size() > 2
                            ? new VarInsnNode(load, last)
                            : new InsnNode(number.getSize() == 2 ? Opcodes.LCONST_1 : Opcodes.ICONST_1));
            code.add(new InsnNode(number.getOpcode(name.matches("(?i).*decrement.*") ? Opcodes.ISUB : Opcodes.IADD)));
            code.add(new VarInsnNode(number.getOpcode(Opcodes.ISTORE), last));
        }
        if (name.endsWith("ompareAndSet")) {
            code.add(compareAndSet(field, old, expected, last, name.startsWith("weak")));
        } else if (!name.equals("get")) {
            code.add(write(field, last));
        }
        if (name.startsWith("get") || name.endsWith("AndGet")) {
            code.add(new VarInsnNode(load, name.startsWith("get") ? old : last));
        }
        site.method.instructions.insert(site.instruction, code);
        site.method.instructions.remove(site.instruction);
    }

    private InsnList compareAndSet(FieldNode field, int old, int expected, int value, boolean isWeak) {
        Type number = Type.getType(field.desc);
        LabelNode fails = new LabelNode();
        LabelNode end = new LabelNode();
        InsnList code = new InsnList();
        code.add(new VarInsnNode(number.getOpcode(Opcodes.ILOAD), old));
        code.add(new VarInsnNode(number.getOpcode(Opcodes.ILOAD), expected));
        if (number.getSize() == 2) {
            code.add(new InsnNode(Opcodes.LCMP));
        }
        code.add(new JumpInsnNode(number.getSize() == 2 ? Opcodes.IFNE : Opcodes.IF_ICMPNE, fails));
        if (isWeak) {
            // It may fail for no reason, so it tests a number of which the interpreter knows nothing.
            code.add(new InsnNode(Opcodes.ACONST_NULL));
            code.add(new MethodInsnNode(
                    Opcodes.INVOKESTATIC, "java/lang/System", "identityHashCode", "(Ljava/lang/Object;)I"));
            code.add(new JumpInsnNode(Opcodes.IFNE, fails));
        }
        code.add(write(field, value));
        code.add(new InsnNode(Opcodes.ICONST_1));
        code.add(new JumpInsnNode(Opcodes.GOTO, end));
        code.add(fails);
        code.add(new InsnNode(Opcodes.ICONST_0));
        code.add(end);
        return code;
    }

    private InsnList write(FieldNode field, int value) {
        InsnList code = new InsnList();
        code.add(new VarInsnNode(Opcodes.ALOAD, 0));
        code.add(new VarInsnNode(Type.getType(field.desc).getOpcode(Opcodes.ILOAD), value));
        code.add(new FieldInsnNode(Opcodes.PUTFIELD, type.name, field.name, field.desc));
        return code;
    }
}
