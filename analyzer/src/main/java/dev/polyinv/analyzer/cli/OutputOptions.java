package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.files.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the results go. */
final class OutputOptions {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write to this file, and not to standard output.")
    @Nullable
    Path file;

    @Option(
            names = {"-v", "--verbose"},
            description = "Log each step, and print invariants and stack traces.")
    boolean verbose;

    boolean isStandardOutput() {
        return file == null || file.toString().equals("-");
    }

    /** Fails before the work starts if the output can't be written, or would replace one of these inputs. */
    void requireWritable(List<Path> inputs) throws IOException {
        if (file != null && !isStandardOutput()) {
            for (Path input : inputs) {
                if (Files.isRegularFile(file) && Files.exists(input) && Files.isSameFile(file, input)) {
                    throw new IOException("--output " + file + " would replace an input. Choose another file.");
                }
            }
            AtomicFile.requireWritable(file);
        }
    }

    void write(Terminal terminal, AtomicFile.Content content) throws IOException {
        if (file != null && !isStandardOutput()) {
            AtomicFile.write(file, content);
            return;
        }
        content.writeTo(terminal.out());
        if (terminal.out().checkError()) {
            throw new IOException("cannot write to standard output.");
        }
    }
}
