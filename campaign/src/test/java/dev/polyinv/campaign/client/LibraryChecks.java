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
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds the classes of a jar that have numeric state and are safe to run, and asks for bounds of that state. */
public final class LibraryChecks {
    private static final Set<String> NUMBERS = Set.of("D", "F", "I", "J");
    private static final Set<String> REALS = Set.of("D", "F");

    /** Longer methods take the analyzer seconds, and seldom get a proof. */
    private static final int MAX_INSTRUCTIONS = 200;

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
                    .map(type -> type.methods.stream()
                            .sorted(Comparator.comparingInt(LibraryChecks::objectParameters))
                            .flatMap(method -> check(type, method).stream())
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

    private static int objectParameters(MethodNode method) {
        return (int) Arrays.stream(Type.getArgumentTypes(method.desc))
                .filter(type -> type.getSort() == Type.OBJECT)
                .count();
    }

    private static Optional<Check> check(ClassNode type, MethodNode method) {
        int excluded = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
        List<String> parameters = Bytecode.parameterNames(method);
        Optional<FieldInsnNode> written = accesses(type, method, Opcodes.PUTFIELD)
                .min(Comparator.comparing(access -> !REALS.contains(access.desc)));
        if ((method.access & excluded) != 0
                || method.name.equals("<init>")
                || method.instructions.size() > MAX_INSTRUCTIONS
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
