package dev.polyinv.benchmarks.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.opentest4j.AssertionFailedError;

/** Compiles a finding's test against its jars and JUnit alone, and runs it with classes that nothing has used before. */
final class ReplayCheck {
    private static final Pattern CLASS = Pattern.compile("(?m)^class (\\w+)");
    private static final Pattern PACKAGE = Pattern.compile("^package (.*);");

    private ReplayCheck() {}

    /** Empty if the test fails as the finding claims, and otherwise what it does. */
    static Optional<String> objection(List<String> lines, List<Path> jars, Path folder) throws IOException {
        String source = String.join("\n", lines);
        String simple = first(CLASS, source).orElseThrow();
        Path file = Files.writeString(Files.createDirectories(folder).resolve(simple + ".java"), source);
        String classpath = Stream.concat(
                        jars.stream().map(Path::toString), Stream.of(System.getProperty("java.class.path")))
                .collect(joining(File.pathSeparator));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        if (ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                errors,
                                errors,
                                "-proc:none",
                                "-nowarn",
                                "-cp",
                                classpath,
                                "-d",
                                folder.toString(),
                                file.toString())
                != 0) {
            return Optional.of("doesn't compile: " + errors.toString(UTF_8));
        }
        List<URL> urls = new ArrayList<>(List.of(folder.toUri().toURL()));
        for (Path jar : jars) {
            urls.add(jar.toUri().toURL());
        }
        try (URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), new JunitOnly())) {
            run(loader.loadClass(first(PACKAGE, source).map(name -> name + ".").orElse("") + simple));
            return Optional.of("passes");
        } catch (InvocationTargetException e) {
            Class<?> claimed =
                    source.contains("// throws") ? IndexOutOfBoundsException.class : AssertionFailedError.class;
            return claimed.isInstance(e.getCause()) ? Optional.empty() : Optional.of("throws " + e.getCause());
        } catch (ReflectiveOperationException | LinkageError e) {
            return Optional.of("can't be loaded: " + e);
        }
    }

    private static void run(Class<?> type) throws ReflectiveOperationException {
        Constructor<?> constructor = type.getDeclaredConstructor();
        Method test = Arrays.stream(type.getDeclaredMethods())
                .filter(each -> each.isAnnotationPresent(Test.class))
                .findFirst()
                .orElseThrow();
        constructor.setAccessible(true);
        test.setAccessible(true);
        test.invoke(constructor.newInstance());
    }

    private static Optional<String> first(Pattern pattern, String text) {
        return pattern.matcher(text).results().findFirst().map(match -> match.group(1));
    }

    /** Keeps polyinv's own Guava from standing in for the audited one. */
    private static final class JunitOnly extends ClassLoader {
        JunitOnly() {
            super(getPlatformClassLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (!name.matches("org\\.(junit|opentest4j)\\..*")) {
                throw new ClassNotFoundException(name);
            }
            return Test.class.getClassLoader().loadClass(name);
        }
    }
}
