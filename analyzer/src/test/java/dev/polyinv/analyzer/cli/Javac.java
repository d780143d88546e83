package dev.polyinv.analyzer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.ObjectArrays;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;

/** Compiles a test's own source. */
final class Javac {
    private Javac() {}

    /** Compiles the members of a class {@code demo.Filter}, which start at line 2. */
    static Path filter(Path folder, String members) throws IOException {
        return compile(folder, "package demo; import dev.polyinv.*; public final class Filter {\n" + members + "}\n");
    }

    /** Gives the folder of classes, which holds what was compiled there before too. */
    static Path compile(Path folder, String source, String... options) throws IOException {
        Matcher name = Pattern.compile("class (\\w+)").matcher(source);
        Path file = Files.createDirectories(folder.resolve("src/demo"))
                .resolve(name.results().findFirst().orElseThrow().group(1) + ".java");
        Files.writeString(file, source);
        Path classes = Files.createDirectories(folder.resolve("target/classes"));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        String classpath = classes + File.pathSeparator + System.getProperty("java.class.path");
        String[] arguments = {
            "-g", "-proc:none", "-encoding", "UTF-8", "-cp", classpath, "-d", classes.toString(), file.toString()
        };
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler()
                        .run(null, errors, errors, ObjectArrays.concat(options, arguments, String.class)),
                errors.toString(UTF_8));
        return classes;
    }
}
