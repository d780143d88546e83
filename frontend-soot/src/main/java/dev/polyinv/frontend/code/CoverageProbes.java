package dev.polyinv.frontend.code;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Takes JaCoCo's probes out of a class. A method starts by putting an array from JaCoCo's runtime into a local, and a
 * probe sets one element of it. Nothing else in the class sees that array, so the class computes the same without. A
 * class that differs from this in any way is left as it is.
 *
 * <p>The patterns are over the {@linkplain #letter letters} of instructions.
 */
final class CoverageProbes {
    private static final String GETTER = "$jacocoInit";
    private static final String CACHE = "$jacocoData";
    private static final Pattern RUNTIME = Pattern.compile("org/jacoco/agent/rt/internal\\w*/Offline\\.getProbes");

    /** The getter asks the runtime, unless the cache has the array. */
    private static final Pattern GETTER_BODY = Pattern.compile("(GdjpcccR(dP)?:|cccR)r");

    /** An interface has no getter of its own for its initialiser, which may do nothing but fill the cache. */
    private static final Pattern PROLOGUE = Pattern.compile(":*((Ik?|cccR(dP)?)s|cccRP)");

    /** It has no label within it, so nothing jumps into it. */
    private static final String PROBE = "accb";

    private final ClassNode type;

    private CoverageProbes(ClassNode type) {
        this.type = type;
    }

    /** Changes a class in place. */
    static ClassNode remove(ClassNode type) {
        // Source code can declare no synthetic member, and can't begin an interface's initialiser with a local.
        boolean isInterface = (type.access & Opcodes.ACC_INTERFACE) != 0;
        boolean declaresCache = type.fields.stream()
                .anyMatch(field -> field.name.equals(CACHE) && (field.access & Opcodes.ACC_SYNTHETIC) == 0);
        boolean isInstrumented = type.methods.stream()
                .filter(method -> method.name.equals(GETTER) || (isInterface && method.name.equals("<clinit>")))
                .flatMap(method -> Stream.of(method.instructions.toArray()))
                .anyMatch(CoverageProbes::asksTheRuntime);
        if (isInstrumented && !declaresCache) {
            new CoverageProbes(type).remove();
        }
        return type;
    }

    private void remove() {
        Map<MethodNode, List<AbstractInsnNode>> probes = new HashMap<>();
        for (MethodNode method : type.methods) {
            Optional<List<AbstractInsnNode>> found = probes(method);
            if (found.isEmpty()) {
                return;
            }
            probes.put(method, found.get());
        }
        probes.forEach((method, instructions) -> instructions.forEach(method.instructions::remove));
    }

    /** The instructions that JaCoCo has added, or nothing if the array may have another use. */
    private Optional<List<AbstractInsnNode>> probes(MethodNode method) {
        List<AbstractInsnNode> code = List.of(method.instructions.toArray());
        String letters = code.stream().map(this::letter).collect(joining());
        if (method.name.equals(GETTER)) {
            boolean isJacocos = (method.access & Opcodes.ACC_SYNTHETIC) != 0
                    && GETTER_BODY.matcher(letters).matches();
            return isJacocos ? Optional.of(List.of()) : Optional.empty();
        }
        Matcher prologue = PROLOGUE.matcher(letters);
        int end = prologue.lookingAt() ? prologue.end() : 0;
        List<AbstractInsnNode> added = new ArrayList<>(code.subList(end == 0 ? 0 : prologue.start(1), end));
        int slot = end > 0 && code.get(end - 1) instanceof VarInsnNode store ? store.var : -1;
        for (int at = end; at < code.size(); at++) {
            boolean usesArray = code.get(at) instanceof VarInsnNode use && use.var == slot;
            if (usesArray && letters.startsWith(PROBE, at)) {
                added.addAll(code.subList(at, at + PROBE.length()));
            } else if (usesArray || Character.isUpperCase(letters.charAt(at))) {
                return Optional.empty();
            }
        }
        return Optional.of(added);
    }

    /** A capital stands for a way to the array. */
    private String letter(AbstractInsnNode instruction) {
        if (asksTheRuntime(instruction)) {
            return "R";
        } else if (instruction instanceof MethodInsnNode call && isGetter(call.owner, call.name)) {
            return "I";
        } else if (instruction instanceof LdcInsnNode load && load.cst instanceof ConstantDynamic constant) {
            Handle maker = constant.getBootstrapMethod();
            return isGetter(maker.getOwner(), maker.getName()) ? "I" : "-";
        } else if (instruction instanceof FieldInsnNode field && field.name.equals(CACHE)) {
            return !field.owner.equals(type.name) ? "X" : field.getOpcode() == Opcodes.PUTSTATIC ? "P" : "G";
        }
        int opcode = instruction.getOpcode();
        return switch (opcode) {
            case -1 -> ":";
            case Opcodes.ALOAD -> "a";
            case Opcodes.ASTORE -> "s";
            case Opcodes.BASTORE -> "b";
            case Opcodes.CHECKCAST -> "k";
            case Opcodes.DUP -> "d";
            case Opcodes.POP -> "p";
            case Opcodes.IFNONNULL -> "j";
            case Opcodes.ARETURN -> "r";
            default -> Opcodes.ICONST_0 <= opcode && opcode <= Opcodes.LDC ? "c" : "-";
        };
    }

    private boolean isGetter(String owner, String name) {
        return owner.equals(type.name)
                && name.equals(GETTER)
                && type.methods.stream().anyMatch(method -> method.name.equals(GETTER));
    }

    private static boolean asksTheRuntime(AbstractInsnNode instruction) {
        return instruction instanceof MethodInsnNode call
                && call.getOpcode() == Opcodes.INVOKESTATIC
                && RUNTIME.matcher(call.owner + "." + call.name).matches();
    }
}
