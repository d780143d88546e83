package dev.polyinv.frontend.classes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

class ClassRepositoryTest {
    private static final String OBJECT = "java/lang/Object";

    @TempDir
    Path folder;

    @Test
    void inputsHideTheClasspathWhichHidesTheJdk() throws Exception {
        byte[] mine = type("a/A", "b/B");
        Path input = write("my app #1%20.jar", jar(Map.of("a/A.class", mine, "module-info.class", new byte[1])));
        write("lib/b.jar", jar(Map.of("a/A.class", type("a/A", OBJECT), "b/B.class", type("b/B", "java/util/Random"))));
        try (ClassRepository classes = ClassRepository.open(List.of(input), List.of(folder.resolve("lib/*")))) {
            assertEquals(List.of("a/A"), classes.inputClasses());
            assertArrayEquals(mine, classes.bytes("a/A").orElseThrow());
            assertEquals(
                    List.of("b/B", "java/util/Random", OBJECT),
                    classes.supertypes("a/A").subList(0, 3));
            assertEquals(List.of("a/A", "b/B", "java/util/Random"), classes.subtypes("java/io/Serializable"));
            assertTrue(classes.isJdkClass("java/lang/Math"));
            assertFalse(classes.isJdkClass("b/B"));
            assertTrue(classes.bytes("dev/polyinv/frontend/Subject").isEmpty(), "the analyzer's own classes stay out");
            assertEquals(List.of(), classes.damaged());
        }
    }

    @Test
    void anInputIsKnownByItsOwnNameWhereverItLies() throws Exception {
        write("target/classes/a/A.class", type("a/A", OBJECT));
        Path loose = write("renamed.bin", type("b/B", OBJECT));
        try (ClassRepository classes = ClassRepository.open(List.of(folder.resolve("target"), loose), List.of())) {
            assertEquals(List.of("a/A", "b/B"), classes.inputClasses());
        }
    }

    @Test
    void readsAFatJarWithItsNestedJars() throws Exception {
        byte[] nested = jar(Map.of("b/B.class", type("b/B", OBJECT)));
        Path fat = write(
                "fat.jar", jar(Map.of("BOOT-INF/classes/a/A.class", type("a/A", "b/B"), "BOOT-INF/lib/b.jar", nested)));
        try (ClassRepository classes = ClassRepository.open(List.of(fat), List.of())) {
            assertEquals(List.of("a/A", "b/B"), classes.inputClasses());
            assertTrue(classes.node("b/B").isPresent());
        }
    }

    @Test
    void takesTheReleaseThatThisJvmWouldLoadAndSaysSo() throws Exception {
        byte[] forEleven = annotated(type("a/A", "v/Eleven"));
        Path jar = write(
                "mr.jar",
                jar(Map.of(
                        "META-INF/MANIFEST.MF", "Manifest-Version: 1.0\nMulti-Release: true\n".getBytes(UTF_8),
                        "a/A.class", type("a/A", OBJECT),
                        "META-INF/versions/11/a/A.class", forEleven,
                        "META-INF/versions/99/a/A.class", type("a/A", "v/Future"))));
        try (ClassRepository classes = ClassRepository.open(List.of(jar), List.of())) {
            assertArrayEquals(forEleven, classes.bytes("a/A").orElseThrow());
            assertEquals(List.of("a/A"), classes.annotatedClasses());
            assertTrue(classes.warnings().get(0).contains("versions/11"));
        }
    }

    @Test
    void aSecondVersionOfAnAnnotatedClassIsNotDroppedSilently() throws Exception {
        write("one/A.class", type("a/A", OBJECT));
        write("two/A.class", annotated(type("a/A", OBJECT)));
        try (ClassRepository classes = ClassRepository.open(List.of(folder), List.of())) {
            assertTrue(classes.warnings().get(0).contains("is not checked"));
        }
    }

    @Test
    void readsEveryVersionUpToTheOneThatItsMessageNames() throws Exception {
        write("A.class", type(Opcodes.V1_1, "A", OBJECT));
        write("B.class", type(ClassFile.NEWEST_VERSION, "B", OBJECT));
        write("C.class", type(ClassFile.NEWEST_VERSION + 1, "C", OBJECT));
        try (ClassRepository classes = ClassRepository.open(List.of(folder), List.of())) {
            assertEquals(List.of("A", "B"), classes.inputClasses());
            assertTrue(classes.damaged().get(0).contains("it is for Java 29. Compile it with --release 28 or lower"));
        }
    }

    @Test
    void aDamagedClassIsReportedAndNoOtherVersionStandsInForIt() throws Exception {
        byte[] whole = type("B", OBJECT);
        Path input = write(
                "in.jar",
                jar(Map.of(
                        "A.class", type("A", OBJECT),
                        "B.class", Arrays.copyOf(whole, whole.length - 3),
                        "Huge.class", new byte[ClassFile.MAX_BYTES + 1])));
        Path library = write("lib.jar", jar(Map.of("B.class", whole)));
        try (ClassRepository classes = ClassRepository.open(List.of(input), List.of(library))) {
            assertEquals(List.of("A"), classes.inputClasses());
            assertTrue(classes.bytes("B").isEmpty());
            assertEquals(
                    List.of(
                            "cannot read " + input + "!/B.class: the class file is truncated or damaged.",
                            "cannot read " + input
                                    + "!/Huge.class: it is larger than 16 MiB, the limit for a class file."),
                    classes.damaged());
        }
    }

    @Test
    void aMethodPastTheLimitIsRefusedByName() throws Exception {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "A", null, OBJECT, null);
        MethodVisitor wide = writer.visitMethod(Opcodes.ACC_STATIC, "wide", "()V", null, null);
        for (int k = 0; k < 1000; k++) {
            wide.visitInsn(Opcodes.NOP);
        }
        wide.visitInsn(Opcodes.RETURN);
        wide.visitMaxs(0, 60_000);
        write("A.class", writer.toByteArray());
        try (ClassRepository classes = ClassRepository.open(List.of(folder), List.of())) {
            assertTrue(classes.node("A").isEmpty());
            assertTrue(
                    classes.damaged().get(0).contains("wide times its slots pass 20000000"),
                    classes.damaged()::toString);
        }
    }

    @Test
    void aNestedJarPastTheLimitIsNotUnpacked() throws Exception {
        byte[] fat = jar(Map.of("A.class", type("A", OBJECT), "lib/huge.jar", new byte[1]));
        // The central directory gives an entry's size 22 bytes before its name.
        int name = new String(fat, ISO_8859_1).lastIndexOf("lib/huge.jar");
        ByteBuffer.wrap(fat).order(ByteOrder.LITTLE_ENDIAN).putInt(name - 22, Integer.MAX_VALUE);
        try (ClassRepository classes = ClassRepository.open(List.of(write("fat.jar", fat)), List.of())) {
            assertEquals(List.of("A"), classes.inputClasses());
            assertTrue(classes.damaged().get(0).contains("1 GiB, the limit"), classes.damaged()::toString);
        }
    }

    @Test
    void aCyclicHierarchyEnds() throws Exception {
        write("A.class", type("A", "B"));
        write("B.class", type("B", "A"));
        try (ClassRepository classes = ClassRepository.open(List.of(folder), List.of())) {
            assertEquals(List.of("B"), classes.supertypes("A"));
            assertEquals(List.of("B"), classes.subtypes("A"));
        }
    }

    @Test
    void anUnusableInputIsRefusedWithItsCause() throws IOException {
        byte[] jar = jar(Map.of("A.class", type("A", OBJECT)));
        assertRefused(folder.resolve("missing.jar"), "no such file");
        assertRefused(write("empty.jar", new byte[0]), "the file is empty");
        assertRefused(write("cut.jar", Arrays.copyOf(jar, jar.length / 2)), "truncated");
        assertRefused(write("page.jar", "<html>".getBytes(UTF_8)), "not a jar");
        assertRefused(write("A.java", "class A {}".getBytes(UTF_8)), "source code");
        assertRefused(write("A.class", new byte[20]), "not a class file");
        assertRefused(write("bad.jar", jar(Map.of("A.class", new byte[0]))), "bad.jar!/A.class: the file is empty");
        assertTrue(assertRefused(write("docs.jar", jar(Map.of("a.txt", new byte[1]))), "no class files")
                .holdsNoClasses());
    }

    private static UnreadableInputException assertRefused(Path input, String cause) {
        UnreadableInputException refusal =
                assertThrows(UnreadableInputException.class, () -> ClassRepository.open(List.of(input), List.of()));
        assertTrue(
                refusal.getMessage().contains(input.toString())
                        && refusal.getMessage().contains(cause),
                refusal::getMessage);
        return refusal;
    }

    private Path write(String name, byte[] bytes) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.write(file, bytes);
    }

    private static byte[] type(String name, String superclass) {
        return type(Opcodes.V17, name, superclass);
    }

    private static byte[] type(int version, String name, String superclass) {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(version, Opcodes.ACC_PUBLIC, name, null, superclass, null);
        return writer.toByteArray();
    }

    private static byte[] annotated(byte[] type) {
        ClassWriter writer = new ClassWriter(0);
        new ClassReader(type).accept(writer, 0);
        writer.visitAnnotation("Ldev/polyinv/Invariant;", false).visitEnd();
        return writer.toByteArray();
    }

    private static byte[] jar(Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
