package dev.polyinv.analyzer.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/** Replaces a file in one step. Whenever the process dies, the file is either the old one or the whole new one. */
public final class AtomicFile {
    /** Text that is produced as it is written. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Writer out) throws IOException;
    }

    private AtomicFile() {}

    /**
     * Writes UTF-8, and creates the folders above the file.
     *
     * @throws IOException with a message for users
     */
    public static void write(Path file, Content content) throws IOException {
        try {
            if (isStream(file)) {
                try (Writer out = Files.newBufferedWriter(file, StandardOpenOption.APPEND)) {
                    content.writeTo(out);
                }
            } else {
                replace(prepare(file), content);
            }
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    /** Fails now, and not after a long run, if {@link #write} plainly would. */
    public static void requireWritable(Path file) throws IOException {
        try {
            if (!isStream(file)) {
                Files.delete(Files.createFile(draftOf(prepare(file))));
            }
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    /** A device or a pipe can't be replaced, and {@code /dev/stdout} must not be, even when it leads to a file. */
    private static boolean isStream(Path file) {
        return Files.exists(file)
                && !Files.isDirectory(file)
                && (!Files.isRegularFile(file) || (file.startsWith("/dev") && Files.isSymbolicLink(file)));
    }

    /** The file to replace, which for a link is its target. */
    private static Path prepare(Path file) throws IOException {
        Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        if (Files.isDirectory(target)) {
            throw new FileSystemException(file.toString(), null, "it is a folder");
        }
        Path folder = Objects.requireNonNull(target.getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        if (Files.exists(target) && !Files.isWritable(target)) {
            throw new AccessDeniedException(file.toString());
        }
        return target;
    }

    private static void replace(Path target, Content content) throws IOException {
        Path draft = draftOf(target);
        draft.toFile().deleteOnExit(); // After Ctrl-C no finally block runs.
        try {
            try (FileChannel channel =
                    FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                Writer out = new BufferedWriter(new OutputStreamWriter(Channels.newOutputStream(channel), UTF_8));
                content.writeTo(out);
                out.flush();
                channel.force(false);
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Not a JDK temporary file, which only its owner could read. */
    private static Path draftOf(Path target) {
        return target.resolveSibling(
                ".polyinv-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    }

    private static IOException failure(Path file, IOException cause) {
        return new IOException("cannot write " + file + ": " + FileFaults.describe(cause) + ".", cause);
    }
}
