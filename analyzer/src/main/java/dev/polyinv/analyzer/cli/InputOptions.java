package dev.polyinv.analyzer.cli;

import com.google.common.base.Splitter;
import dev.polyinv.analyzer.InputException;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The classes to read. */
final class InputOptions {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Jars, class folders or class files.")
    List<Path> paths = new ArrayList<>();

    @Option(
            names = {"-cp", "--classpath"},
            paramLabel = "PATHS",
            description = "Libraries that the code calls, as for java -cp.")
    List<String> classpath = new ArrayList<>();

    List<Path> libraries() throws InputException {
        try {
            return classpath.stream()
                    .flatMap(Splitter.on(File.pathSeparatorChar).omitEmptyStrings()::splitToStream)
                    .map(Path::of)
                    .toList();
        } catch (InvalidPathException e) {
            throw new InputException(Misuse.describe(e));
        }
    }
}
