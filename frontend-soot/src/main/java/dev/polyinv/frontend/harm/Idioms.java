package dev.polyinv.frontend.harm;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.concrete.DecodedInstruction;
import dev.polyinv.frontend.concrete.LinkedClass;
import dev.polyinv.frontend.concrete.Taint;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** What the shape and the names of code say of its purpose. */
final class Idioms {
    private static final Pattern SCRAMBLING = Pattern.compile(
            "(?i).*(hash|crc|checksum|adler|digest|random|rng|seed|noise|scrambl|murmur|fnv|xorshift|lcg|cipher|bits|mask|pack|encod|decod|uuid|unsigned).*");
    private static final Pattern CYCLIC = Pattern.compile("(?i).*(seq|serial|phase|hash|seed|crc|checksum).*");
    private static final Pattern ALGEBRA = Pattern.compile(
            "(div|mul|scale|scl|nor|inv|recip|pow|sqrt|log|exp)(ide|tiply|malize|malise|ert|erse|rocal)?([A-Z0-9].*)?");
    private static final Pattern SETTER = Pattern.compile(
            "(set|with|configure|init|reset|clear|seed|load|copy|restore|start|restart|resize|setup|initialize)([A-Z_0-9].*)?");
    private static final Pattern COORDINATE = Pattern.compile("[xyzw]|re|im|real|imag(inary)?|m\\d\\d|q\\d");

    /** An odd multiplier from here on is a generator's or a hash's, and no unit or gain. */
    private static final long LEAST_SCRAMBLER = 1 << 16;

    private static final ImmutableSet<Long> HASH_MULTIPLIERS = ImmutableSet.of(17L, 31L, 33L, 37L, 131L, 257L);
    private static final ImmutableList<String> TYPES = ImmutableList.of("int", "long", "float", "double");

    private Idioms() {}

    /** Whether it configures the object or starts it afresh, as opposed to feeding it. */
    static boolean isSetter(Method method) {
        return SETTER.matcher(method.name()).matches();
    }

    /** Whether the caller asks for the very operation, as with {@code vector.divide(0)}. */
    static boolean isAlgebra(Method method) {
        return ALGEBRA.matcher(method.name()).matches();
    }

    /** Whether it is a number, a vector or the like: all of its numbers are the caller's to set, and to answer for. */
    static boolean isValue(Program program, LinkedClass type) {
        List<Field> numbers = type.fields.stream()
                .filter(field -> field.type().getDescriptor().matches("\\[?[DF]")
                        || (field.has(Opcodes.ACC_PUBLIC) && field.type().getSort() == Type.INT))
                .toList();
        boolean isGiven = program.methodsOf(program.ancestry(type.name)).stream()
                .anyMatch(method -> (method.isConstructor() || isSetter(method))
                        && method.descriptor().matches("\\(([DFI]{2,}|\\[[DF])\\).*"));
        return program.isSubtype(type.name, "java/lang/Number")
                || (isGiven
                        && !numbers.isEmpty()
                        && numbers.stream().allMatch(field -> field.has(Opcodes.ACC_PUBLIC) || isCoordinate(field)));
    }

    static boolean isCoordinate(Field field) {
        return COORDINATE.matcher(field.name()).matches();
    }

    /** Hashes, generators, sequence numbers, phases and code that works on bits. */
    static boolean wrapsByDesign(Taint.Wrapped wrap) {
        Method method = wrap.site().method.method;
        int opcode = wrap.site().node.getOpcode();
        boolean isOnBits =
                opcode == Opcodes.ISHL || opcode == Opcodes.LSHL || opcode == Opcodes.L2I || opcode == Opcodes.I2S;
        return SCRAMBLING
                        .matcher(Program.simpleName(method.owner()) + "." + method.name())
                        .matches()
                || wrap.site().method.mixesBits
                || (!isCount(wrap)
                        && method.instructions()
                                .anyMatch(node -> node instanceof FieldInsnNode field
                                        && CYCLIC.matcher(field.name).matches()))
                || (isOnBits && has(method, Opcodes.IAND, Opcodes.LAND, Opcodes.IOR, Opcodes.LOR))
                || (has(method, Opcodes.IMUL, Opcodes.LMUL)
                        && method.instructions()
                                .filter(node -> isFactor(node.getNext())
                                        || (node.getNext() != null
                                                && isFactor(node.getNext().getNext()))
                                        || isLoad(node.getNext()))
                                .flatMap(node -> DecodedInstruction.constant(node).stream())
                                .filter(constant -> constant instanceof Integer || constant instanceof Long)
                                .map(Number::longValue)
                                .anyMatch(factor -> HASH_MULTIPLIERS.contains(factor)
                                        || (factor % 2 != 0 && Math.abs((double) factor) >= LEAST_SCRAMBLER)));
    }

    private static boolean isFactor(@Nullable AbstractInsnNode node) {
        return node != null && (node.getOpcode() == Opcodes.IMUL || node.getOpcode() == Opcodes.LMUL);
    }

    /** As after the 31 of {@code 31 * this.hash}. */
    private static boolean isLoad(@Nullable AbstractInsnNode node) {
        return node != null
                && node.getOpcode() == Opcodes.ALOAD
                && node.getNext() instanceof FieldInsnNode field
                && isFactor(field.getNext());
    }

    /** Whether it is a count that has run out of numbers. */
    static boolean isCount(Taint.Wrapped wrap) {
        String operation = operation(wrap.site());
        if (operation.startsWith("cast")) {
            return wrap.left() == Short.MAX_VALUE + 1 || wrap.left() == Integer.MAX_VALUE + 1.0;
        }
        return wrap.left() == Integer.MIN_VALUE
                || (!operation.endsWith("<<") && (Math.abs(wrap.right()) == 1 || Math.abs(wrap.left()) == 1));
    }

    /** Whether it tries to take a cursor, or any field, back to the start, which a stack or an iterator never does. */
    static boolean turnsCursor(Method method, Optional<String> cursor) {
        List<FieldInsnNode> writes = method.instructions()
                .filter(node -> node.getOpcode() == Opcodes.PUTFIELD || node.getOpcode() == Opcodes.PUTSTATIC)
                .map(FieldInsnNode.class::cast)
                .filter(write -> write.desc.matches("[IJFD]") && cursor.stream().allMatch(write.name::equals))
                .toList();
        return !method.isConstructor()
                && !isSetter(method)
                && (has(method, Opcodes.IREM, Opcodes.LREM, Opcodes.FREM, Opcodes.DREM)
                        || writes.stream().map(write -> write.name).distinct().count() < writes.size()
                        || writes.stream()
                                .anyMatch(write -> write.getPrevious() instanceof LabelNode
                                        || write.getPrevious().getOpcode() == Opcodes.IAND));
    }

    private static boolean has(Method method, Integer... opcodes) {
        return method.instructions().map(AbstractInsnNode::getOpcode).anyMatch(Set.of(opcodes)::contains);
    }

    /** Such as {@code double /} or {@code Math.sqrt}, as {@code @Safe} names it. */
    static String operation(DecodedInstruction site) {
        int opcode = site.node.getOpcode();
        if (site.node instanceof MethodInsnNode call) {
            return Program.simpleName(call.owner) + "." + call.name;
        } else if (opcode >= Opcodes.IADD && opcode <= Opcodes.DREM) {
            return TYPES.get((opcode - Opcodes.IADD) % 4) + " " + "+-*/%".charAt((opcode - Opcodes.IADD) / 4);
        } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SASTORE) {
            return opcode <= Opcodes.SALOAD ? "array read" : "array write";
        }
        return switch (opcode) {
            case Opcodes.IINC -> "int +";
            case Opcodes.ISHL -> "int <<";
            case Opcodes.LSHL -> "long <<";
            case Opcodes.L2I -> "cast of long to int";
            case Opcodes.I2S -> "cast of int to short";
            case Opcodes.D2F -> "cast of double to float";
            default -> "assignment";
        };
    }

    /** The operation with its operands, such as {@code 0 / 0}. */
    static String applied(DecodedInstruction site, double left, double right) {
        String operation = operation(site);
        if (operation.matches("\\w+ [-+*/%<]+")) {
            return "`" + figure(left) + operation.substring(operation.indexOf(' ')) + " " + figure(right) + "`";
        } else if (operation.startsWith("cast")) {
            return "a " + operation.replaceFirst("of \\w+", "of " + figure(left));
        }
        return "`" + operation
                + (operation.matches("\\w*Math\\.\\w+")
                        ? "(" + figure(left) + (operation.endsWith("pow") ? ", " + figure(right) : "") + ")"
                        : "")
                + "`";
    }

    static String figure(double value) {
        if (Math.abs(value) >= 1e15) {
            return String.format(Locale.ROOT, "%.2e", value);
        }
        return value == Math.rint(value)
                ? Long.toString((long) value)
                : value == (float) value ? Float.toString((float) value) : Double.toString(value);
    }

    /** A public static method from whole numbers to a number, which shifts by a variable and doesn't work on bits. */
    static boolean isShiftFunction(Method method) {
        return method.isStatic()
                && method.has(Opcodes.ACC_PUBLIC)
                && method.descriptor().matches("\\([IJ]+\\)[IJD]")
                && !has(method, Opcodes.IAND, Opcodes.LAND, Opcodes.IOR, Opcodes.LOR)
                && method.instructions()
                        .anyMatch(node -> (node.getOpcode() == Opcodes.ISHL || node.getOpcode() == Opcodes.LSHL)
                                && DecodedInstruction.constant(node.getPrevious())
                                        .isEmpty());
    }
}
