package dev.polyinv.analyzer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.ObjectArrays;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;

/** Compiles a test's own source. */
final class Javac {
    private Javac() {}

    /** Compiles the members of a class {@code demo.Filter}, which start at line 2. */
    static Path filter(Path folder, String members) throws IOException {
        return compile(folder, "package demo; import dev.polyinv.*; public final class Filter {\n" + members + "}\n");
    }

    /** Compiles a class of the package {@code demo}, and gives what its {@code run(Path, PrintWriter)} prints. */
    static String run(Path folder, String source, Path argument) throws IOException, ReflectiveOperationException {
        URL[] classes = {compile(folder, source).toUri().toURL()};
        StringWriter out = new StringWriter();
        try (URLClassLoader loader = new URLClassLoader(classes, Javac.class.getClassLoader())) {
            loader.loadClass("demo." + className(source))
                    .getMethod("run", Path.class, PrintWriter.class)
                    .invoke(null, argument, new PrintWriter(out));
        }
        return out.toString();
    }

    /** Gives the folder of classes, which holds what was compiled there before too. */
    static Path compile(Path folder, String source, String... options) throws IOException {

        Path file = Files.createDirectories(folder.resolve("src/demo")).resolve(className(source) + ".java");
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

    private static String className(String source) {
        return Pattern.compile("class (\\w+)")
                .matcher(source)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
