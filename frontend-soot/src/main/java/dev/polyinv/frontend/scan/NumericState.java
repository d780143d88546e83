package dev.polyinv.frontend.scan;

import dev.polyinv.frontend.code.Program;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Tells which classes keep numbers from one call to the next, by one look at their fields and instructions. */
public final class NumericState {
    private static final Pattern NUMBER =
            Pattern.compile("[BSIJFD]|Ljava/lang/(Byte|Short|Integer|Long|Float|Double);");

    /** Matches within the signature of an array, an atomic or a collection, whose numbers change with no write of the field. */
    private static final Pattern HOLDER =
            Pattern.compile("\\[[BSIJFD]|[\\[<;]Ljava/lang/(Byte|Short|Integer|Long|Float|Double);"
                    + "|/Atomic(Integer|Long|Double)|/(Long|Double)(Adder|Accumulator);");

    /**
     * What one class declares.
     *
     * @param keepsNumbers whether one of its fields is a number of its objects, or has numbers that may change
     * @param parts the classes of its other fields
     */
    private record Outline(boolean keepsNumbers, boolean computes, List<String> parts) {}

    private final Program program;
    private final Map<String, Optional<Outline>> outlines = new HashMap<>();

    public NumericState(Program program) {
        this.program = program;
    }

    /** Whether a class can be read, computes, and has or inherits numeric fields, or a part with some. */
    public boolean isIn(String type) {
        return outline(type).isPresent()
                && ancestry(type).anyMatch(Outline::computes)
                && (keepsNumbers(type)
                        || ancestry(type).flatMap(each -> each.parts().stream()).anyMatch(this::keepsNumbers));
    }

    private boolean keepsNumbers(String type) {
        return ancestry(type).anyMatch(Outline::keepsNumbers);
    }

    private Stream<Outline> ancestry(String type) {
        return program.ancestry(type).stream().flatMap(each -> outline(each).stream());
    }

    private Optional<Outline> outline(String type) {
        return outlines.computeIfAbsent(
                type,
                key -> program.isJdk(key) ? Optional.empty() : program.type(key).map(NumericState::outline));
    }

    private static Outline outline(ClassNode type) {
        Set<String> written = new HashSet<>();
        Set<String> used = new HashSet<>();
        boolean computes = false;
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode instruction : method.instructions) {
                computes |= computes(instruction);
                if (instruction instanceof FieldInsnNode access && !method.name.startsWith("<")) {
                    used.add(access.name);
                    if (access.getOpcode() == Opcodes.PUTFIELD || access.getOpcode() == Opcodes.PUTSTATIC) {
                        written.add(access.name);
                    }
                }
            }
        }
        boolean hasNest = type.nestHostClass != null || type.nestMembers != null;
        List<FieldNode> fields = type.fields.stream()
                .filter(field -> !has(field, Opcodes.ACC_SYNTHETIC))
                .toList();
        return new Outline(
                fields.stream().anyMatch(field -> isState(field, hasNest, written, used)),
                computes,
                fields.stream()
                        .filter(field -> !has(field, Opcodes.ACC_STATIC))
                        .map(field -> Type.getType(field.desc.replace("[", "")))
                        .filter(part -> part.getSort() == Type.OBJECT)
                        .map(Type::getInternalName)
                        .toList());
    }

    private static boolean isState(FieldNode field, boolean hasNest, Set<String> written, Set<String> used) {
        boolean isSeenElsewhere = !has(field, Opcodes.ACC_STATIC) && (hasNest || !has(field, Opcodes.ACC_PRIVATE));
        if (isNumber(field.desc)) {
            return !has(field, Opcodes.ACC_STATIC) || written.contains(field.name);
        }
        return holdsNumbers(Objects.requireNonNullElse(field.signature, field.desc))
                && (isSeenElsewhere || used.contains(field.name));
    }

    static boolean isNumber(String descriptor) {
        return NUMBER.matcher(descriptor).matches();
    }

    static boolean holdsNumbers(String signature) {
        return HOLDER.matcher(signature).find();
    }

    private static boolean has(FieldNode field, int flag) {
        return (field.access & flag) != 0;
    }

    /** Arithmetic, a conversion, a use of an element, or a call that may do one of these for the class. */
    static boolean computes(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        return (Opcodes.IADD <= opcode && opcode <= Opcodes.I2S)
                || (Opcodes.IALOAD <= opcode && opcode <= Opcodes.SALOAD)
                || (Opcodes.IASTORE <= opcode && opcode <= Opcodes.SASTORE)
                || (instruction instanceof MethodInsnNode call
                        && (call.owner.endsWith("Math") || holdsNumbers(call.owner + ";")));
    }
}
