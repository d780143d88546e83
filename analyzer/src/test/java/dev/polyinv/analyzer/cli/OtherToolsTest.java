package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jacoco.core.instr.Instrumenter;
import org.jacoco.core.runtime.OfflineInstrumentationAccessGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Classes that another tool has rewritten, or that lean on its library. */
class OtherToolsTest {
    private static final String FILTER = """
            package demo; import dev.polyinv.*;
            public final class Filter {
                interface Table { double[] GAINS = {0.5}; }
                interface Scale { static double quarter(double x) { return x > 0 ? x / 4 : 0.25 * x; } }
                private static final double GAIN = Math.sqrt(0.25);
                private double y;

                @Assume("-1 <= x <= 1") @Invariant("abs(result) <= 2.01") @Invariant("abs(result) <= 1.99")
                double next(double x) { return y = GAIN * y + Scale.quarter(4 * x); }

                @Safe @Assume("0 <= n <= 100")
                static double count(int n) { int s = 0; while (s < n) s++; return s * Table.GAINS.length; }
            }
            """;

    @TempDir
    Path folder;

    /** JaCoCo has one way to reach its probes from Java 11 on, and others before. */
    @ParameterizedTest
    @ValueSource(strings = {"8", "17"})
    void aClassWithJacocosProbesGetsThePlainVerdicts(String release) throws IOException {
        Path classes = Javac.compile(folder, FILTER, "--release", release);
        JsonNode plain = Run.json("check", classes).tree();
        instrument(classes);
        JsonNode probed = Run.json("check", classes).tree();
        assertEquals(List.of("proved", "violated", "proved"), probed.findValuesAsText("status"));
        assertEquals(plain.findValues("assumptions"), probed.findValues("assumptions"));
    }

    /** Without its probe the method would return 0. */
    @Test
    void aProbeThatTheCodeReadsIsKept() throws IOException {
        Path classes = Javac.filter(folder, "@Invariant(\"result == 0\") static int probed() { return 0; }");
        instrument(classes);
        rewrite(classes.resolve("demo/Filter.class"), method -> {
            AbstractInsnNode last = Stream.of(method.instructions.toArray())
                    .filter(each -> each.getOpcode() == Opcodes.IRETURN)
                    .findFirst()
                    .orElseThrow();
            InsnList read = new InsnList();
            read.add(new VarInsnNode(Opcodes.ALOAD, method.maxLocals - 1));
            read.add(new InsnNode(Opcodes.ICONST_1));
            read.add(new InsnNode(Opcodes.BALOAD));
            method.instructions.insertBefore(last, read);
        });
        Run.polyinv("check", classes).exits(1).prints("a dynamic constant is not modelled");
    }

    @Test
    void aValueFromAMissingLibraryNamesIt() throws IOException {
        Path classes = Javac.filter(folder, """
                interface Lazy { Object getValue(); }
                @Invariant("result <= 1") static double gain(Lazy lazy) { return ((Number) lazy.getValue()).doubleValue(); }
                """);
        Files.delete(classes.resolve("demo/Filter$Lazy.class"));
        Run.polyinv("check", classes)
                .exits(1)
                .prints("may depend on `Lazy.getValue`, which is missing from the classpath");
    }

    private static void instrument(Path classes) throws IOException {
        Instrumenter jacoco = new Instrumenter(new OfflineInstrumentationAccessGenerator());
        try (Stream<Path> files = Files.list(classes.resolve("demo"))) {
            for (Path file : files.toList()) {
                Files.write(file, jacoco.instrument(Files.readAllBytes(file), file.toString()));
            }
        }
    }

    private static void rewrite(Path file, Consumer<MethodNode> edit) throws IOException {
        ClassNode type = new ClassNode();
        new ClassReader(Files.readAllBytes(file)).accept(type, 0);
        type.methods.stream().filter(method -> method.name.equals("probed")).forEach(edit);
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.accept(writer);
        Files.write(file, writer.toByteArray());
    }
}
