package dev.polyinv.frontend.classes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;

/**
 * A class file that is read on demand. Each fault is an {@link IOException} whose message gives the cause.
 *
 * @param path its path below the root of its jar or folder
 * @param origin where it is, for messages
 */
record ClassFile(String path, String origin, Opener opener) {
    /** The JVM's own limits keep real class files far below this. */
    static final int MAX_BYTES = 16 << 20;

    private static final int MAGIC = 0xCAFEBABE;
    private static final int MAGIC_AND_VERSION_BYTES = 8;

    /** The newest that ASM reads. A test keeps the two in step. */
    static final int NEWEST_VERSION = Opcodes.V28;

    private static final int JAVA_RELEASE_TO_VERSION = 44;

    /** The constants for a field, a method and an interface's method (JVMS 4.4). */
    private static final Set<Integer> MEMBER_TAGS = Set.of(9, 10, 11);

    private static final int INVOKE_DYNAMIC_TAG = 18;

    interface Opener {
        InputStream open() throws IOException;
    }

    byte[] read() throws IOException {
        try (InputStream stream = opener.open()) {
            byte[] bytes = stream.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IOException("it is larger than " + (MAX_BYTES >> 20) + " MiB, the limit for a class file");
            }
            return bytes;
        }
    }

    static ClassHeader header(byte[] bytes) throws IOException {
        ClassNode node = parse(bytes, ClassReader.SKIP_CODE);
        return new ClassHeader(node.name, node.access, Optional.ofNullable(node.superName), node.interfaces);
    }

    static ClassNode node(byte[] bytes) throws IOException {
        return parse(bytes, ClassReader.SKIP_FRAMES);
    }

    /** A class that uses an annotation has its name, in plain bytes, among its constants. */
    static boolean mentionsInvariant(byte[] bytes) {
        String text = new String(bytes, ISO_8859_1);
        return text.contains("Ldev/polyinv/Invariant") || text.contains("Ldev/polyinv/Safe");
    }

    static boolean hasMagic(byte[] bytes) {
        return bytes.length >= Integer.BYTES && Ints.fromByteArray(bytes) == MAGIC;
    }

    static String cause(IOException fault) {
        if (fault instanceof NoSuchFileException) {
            return "there is no such file or folder";
        }
        return fault instanceof AccessDeniedException
                ? "permission is denied"
                : Objects.requireNonNullElse(fault.getMessage(), "it ends too early");
    }

    private static ClassNode parse(byte[] bytes, int options) throws IOException {
        if (!hasMagic(bytes) || bytes.length < MAGIC_AND_VERSION_BYTES) {
            throw new IOException(bytes.length == 0 ? "the file is empty" : "it is not a class file");
        }
        try {
            ClassNode node = new ClassNode();
            new ClassReader(bytes).accept(node, options);
            Objects.requireNonNull(node.name);
            node.interfaces = List.copyOf(node.interfaces);
            return node;
        } catch (RuntimeException | StackOverflowError e) {
            // ASM checks little, so damage shows as any fault at all.
            int version = Ints.fromBytes((byte) 0, (byte) 0, bytes[6], bytes[7]);
            throw new IOException(
                    version > NEWEST_VERSION
                            ? "it is for Java " + (version - JAVA_RELEASE_TO_VERSION) + ". Compile it with --release "
                                    + (NEWEST_VERSION - JAVA_RELEASE_TO_VERSION) + " or lower"
                            : "the class file is truncated or damaged",
                    e);
        }
    }

    /**
     * The fields and methods that a class names, as the classes that it names them in, by their names. A lambda counts
     * as the method of its interface. Only the constants are read, which is far quicker than reading the code.
     */
    static ImmutableSetMultimap<String, String> members(byte[] bytes) throws IOException {
        ImmutableSetMultimap.Builder<String, String> members = ImmutableSetMultimap.builder();
        try {
            ClassReader reader = new ClassReader(bytes);
            char[] buffer = new char[reader.getMaxStringLength()];
            for (int item = 1; item < reader.getItemCount(); item++) {
                int at = reader.getItem(item);
                int tag = at == 0 ? 0 : reader.readByte(at - 1);
                if (MEMBER_TAGS.contains(tag) || tag == INVOKE_DYNAMIC_TAG) {
                    int nameAndType = reader.getItem(reader.readUnsignedShort(at + 2));
                    members.put(
                            reader.readUTF8(nameAndType, buffer),
                            tag == INVOKE_DYNAMIC_TAG
                                    ? Type.getReturnType(reader.readUTF8(nameAndType + 2, buffer))
                                            .getInternalName()
                                    : reader.readClass(at, buffer));
                }
            }
        } catch (RuntimeException e) {
            throw new IOException("the class file is truncated or damaged", e);
        }
        return members.build();
    }
}
