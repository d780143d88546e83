package dev.polyinv.campaign.client;

import static java.util.stream.Collectors.joining;

import dev.polyinv.analyzer.Check;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds the classes of a jar that have numeric state and are safe to run, and asks for bounds of that state. */
public final class LibraryChecks {
    private static final Set<String> NUMBERS = Set.of("D", "F", "I", "J");
    private static final Set<String> REALS = Set.of("D", "F");

    /** Of a method, the constructors and all that they call. More takes the analyzer seconds, and seldom gets a proof. */
    private static final int MAX_INSTRUCTIONS = 1000;

    private static final int MAX_LOOPS = 1;

    private static final int RANGE = 100;

    private LibraryChecks() {}

    /** For each class whose file name starts with a match of {@code packages}, the checks of up to so many methods. */
    public static List<List<Check>> of(Path jar, String packages, Classes classes, int methods) throws IOException {
        Pattern wanted = Pattern.compile("(" + packages + ")[\\w/]*(\\$[A-Z]\\w*)?\\.class");
        Instrumenter guard = new Instrumenter(classes);
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> wanted.matcher(name).matches())
                    .sorted()
                    .flatMap(name -> classes.find(name.replaceAll("\\.class$", "")).stream())
                    .filter(type -> canBeMade(type) && isPure(type, guard))
                    .filter(type -> type.methods.stream()
                            .anyMatch(method -> isNumeric(type, method)
                                    && check(type, method).isPresent()
                                    && isSmall(type, method, classes)))
                    .map(type -> type.methods.stream()
                            .sorted(Comparator.comparingInt(method -> obstacles(type, method)))
                            .flatMap(method ->
                                    check(type, method).filter(check -> isSmall(type, method, classes)).stream())
                            .limit(methods)
                            .toList())
                    .filter(checks -> !checks.isEmpty())
                    .toList();
        }
    }

    private static boolean canBeMade(ClassNode type) {
        return (type.access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_ENUM)) == 0
                && type.innerClasses.stream()
                        .noneMatch(inner -> inner.name.equals(type.name) && (inner.access & Opcodes.ACC_PRIVATE) != 0)
                && type.methods.stream()
                        .anyMatch(method -> method.name.equals("<init>")
                                && (method.access & (Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) == 0);
    }

    /** What the class calls in turn is stopped as it runs. Private methods may serve serialisation alone. */
    private static boolean isPure(ClassNode type, Instrumenter guard) {
        return type.methods.stream()
                .filter(method -> !method.name.matches("(read|write)(Object|External)|toString"))
                .allMatch(method -> (method.access & Opcodes.ACC_NATIVE) == 0
                        && Bytecode.instructions(method).allMatch(guard::isSafe));
    }

    /** An object as an argument has no ranges, and a method that reads what it writes is often an unbounded sum. */
    private static int obstacles(ClassNode type, MethodNode method) {
        boolean accumulates = accesses(type, method, Opcodes.PUTFIELD)
                .anyMatch(write ->
                        accesses(type, method, Opcodes.GETFIELD).anyMatch(read -> read.name.equals(write.name)));
        return (isNumeric(type, method) ? 0 : 2) + (accumulates ? 1 : 0);
    }

    /** Whether it takes no object, and returns none but one of its own class. */
    private static boolean isNumeric(ClassNode type, MethodNode method) {
        return !method.desc.replace(")L" + type.name + ";", ")V").contains(";");
    }

    private static boolean isSmall(ClassNode type, MethodNode method, Classes classes) {
        List<MethodNode> reached = new ArrayList<>(List.of(method));
        type.methods.stream().filter(each -> each.name.startsWith("<")).forEach(reached::add);
        int instructions = 0;
        int loops = 0;
        for (int k = 0; k < reached.size() && instructions <= MAX_INSTRUCTIONS; k++) {
            instructions += reached.get(k).instructions.size();
            loops += Bytecode.backwardJumps(reached.get(k)).size();
            for (AbstractInsnNode instruction : reached.get(k).instructions) {
                if (instruction instanceof MethodInsnNode call && !call.owner.endsWith("Exception")) {
                    classes.find(call.owner).stream()
                            .flatMap(owner -> owner.methods.stream())
                            .filter(callee -> callee.name.equals(call.name)
                                    && callee.desc.equals(call.desc)
                                    && !reached.contains(callee))
                            .forEach(reached::add);
                }
            }
        }
        return instructions <= MAX_INSTRUCTIONS && loops <= MAX_LOOPS;
    }

    private static Optional<Check> check(ClassNode type, MethodNode method) {
        int excluded = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
        List<String> parameters = Bytecode.parameterNames(method);
        Optional<FieldInsnNode> written = accesses(type, method, Opcodes.PUTFIELD)
                .min(Comparator.comparing(access -> !REALS.contains(access.desc)));
        if ((method.access & excluded) != 0
                || method.name.equals("<init>")
                || written.isEmpty()
                || type.methods.stream()
                                .filter(other -> Bytecode.label(other).equals(Bytecode.label(method))
                                        && (other.access & Opcodes.ACC_SYNTHETIC) == 0)
                                .count()
                        > 1) {
            return Optional.empty();
        }
        List<String> ranged = new ArrayList<>();
        Type[] types = Type.getArgumentTypes(method.desc);
        for (int k = 0; k < types.length; k++) {
            String descriptor = types[k].getDescriptor();
            if (NUMBERS.contains(descriptor.replaceFirst("^\\[", ""))) {
                ranged.add(parameters.get(k) + (descriptor.startsWith("[") ? "[]" : ""));
            }
        }
        // Most constructors take any number, so the start needs a range too.
        Stream.concat(written.stream(), accesses(type, method, Opcodes.GETFIELD))
                .map(access -> "this." + access.name)
                .distinct()
                .forEach(ranged::add);
        String selector = type.name.replace('/', '.') + "#" + method.name
                + Arrays.stream(types).map(Type::getClassName).collect(joining(",", "(", ")"));
        Check check = Check.only(selector).bound("abs(this." + written.get().name + ")");
        for (String name : ranged) {
            check = check.assume("-%d <= %s <= %d".formatted(RANGE, name, RANGE));
        }
        return Optional.of(check);
    }

    private static Stream<FieldInsnNode> accesses(ClassNode type, MethodNode method, int opcode) {
        return Bytecode.instructions(method)
                .filter(instruction -> instruction.getOpcode() == opcode)
                .map(FieldInsnNode.class::cast)
                .filter(access -> access.owner.equals(type.name) && NUMBERS.contains(access.desc));
    }
}
