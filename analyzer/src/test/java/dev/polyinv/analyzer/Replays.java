package dev.polyinv.analyzer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.opentest4j.AssertionFailedError;

/** Compiles replays against the analysed classes and JUnit alone, and runs them on the JVM. */
public final class Replays {
    private final List<Path> classpath;
    private final List<String> names = new ArrayList<>();

    /** Two properties of one method give their tests one name, so each gets a number. */
    public Replays(Path folder, List<Path> analysed, List<List<String>> replays)
            throws IOException, URISyntaxException {
        Path classes = Files.createTempDirectory(folder, "replays");
        classpath = new ArrayList<>(analysed);
        classpath.add(classes);
        Path junit = Path.of(
                Test.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        String paths = Stream.concat(classpath.stream(), Stream.of(junit))
                .map(Path::toString)
                .collect(joining(File.pathSeparator));
        List<String> arguments =
                new ArrayList<>(List.of("-proc:none", "-nowarn", "-cp", paths, "-d", classes.toString()));
        for (List<String> replay : replays) {
            String source = String.join("\n", replay);
            String simple = first("(?m)^class (\\w+)", source).orElseThrow();
            String numbered = simple + names.size();
            names.add(first("^package (.*);", source).map(name -> name + ".").orElse("") + numbered);
            arguments.add(Files.writeString(classes.resolve(numbered + ".java"), source.replace(simple, numbered))
                    .toString());
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments.toArray(String[]::new));
        assertEquals(0, status, errors.toString(UTF_8));
    }

    private static Optional<String> first(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results().findFirst().map((MatchResult match) -> match.group(1));
    }

    /** What the test of this number throws, with classes that nothing has used before. */
    public Optional<Throwable> run(int number) throws IOException, ReflectiveOperationException {
        List<URL> urls = new ArrayList<>();
        for (Path path : classpath) {
            urls.add(path.toUri().toURL());
        }
        try (URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), new OnlyJunit())) {
            loader.clearAssertionStatus();
            Class<?> type = loader.loadClass(names.get(number));
            Constructor<?> constructor = type.getDeclaredConstructor();
            Method test = type.getDeclaredMethod("keepsItsInvariant");
            assertTrue(test.isAnnotationPresent(Test.class));
            constructor.setAccessible(true);
            test.setAccessible(true);
            test.invoke(constructor.newInstance());
            return Optional.empty();
        } catch (InvocationTargetException e) {
            return Optional.of(e.getCause());
        }
    }

    /** The message with which the test of this number fails its assertion. */
    public String failure(int number) throws IOException, ReflectiveOperationException {
        Throwable thrown = run(number).orElseThrow(() -> new AssertionError(names.get(number) + " passes"));
        if (!(thrown instanceof AssertionFailedError)) {
            throw new AssertionError(names.get(number) + " throws " + thrown, thrown);
        }
        return String.valueOf(thrown.getMessage()).replaceFirst(" ==> expected.*", "");
    }

    private static final class OnlyJunit extends ClassLoader {
        OnlyJunit() {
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
