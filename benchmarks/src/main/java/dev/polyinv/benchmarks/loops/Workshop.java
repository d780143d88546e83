package dev.polyinv.benchmarks.loops;

import dev.polyinv.Invariant;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/** A folder in which programs are compiled. */
record Workshop(Path folder) {
    void compile(List<LoopProgram> programs) throws IOException {
        Map<String, String> analysed = new LinkedHashMap<>();
        Map<String, String> real = new LinkedHashMap<>();
        for (LoopProgram program : programs) {
            analysed.put(program.className(), program.source());
            analysed.put(program.worldName(), program.analysedWorld());
            real.put(program.worldName(), program.realWorld());
        }
        compile(analysed, classes());
        compile(real, realWorlds());
    }

    /** What the analyzer reads, with its sources. */
    Path classes() {
        return folder.resolve("classes");
    }

    private Path realWorlds() {
        return folder.resolve("real");
    }

    /** Loads the analysed loops, in a world where they can run. */
    URLClassLoader loader() throws IOException {
        URL[] path = {realWorlds().toUri().toURL(), classes().toUri().toURL()};
        return new URLClassLoader(path, ClassLoader.getPlatformClassLoader());
    }

    private static void compile(Map<String, String> sources, Path into) throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        if (javac == null) {
            throw new IOException("this Java has no compiler; run the benchmark on a JDK");
        }
        Files.createDirectories(into);
        List<String> arguments =
                new ArrayList<>(List.of("-g", "-proc:none", "-cp", annotations(), "-d", into.toString()));
        for (Map.Entry<String, String> source : sources.entrySet()) {
            arguments.add(Files.writeString(into.resolve(source.getKey() + ".java"), source.getValue())
                    .toString());
        }
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        if (javac.run(null, messages, messages, arguments.toArray(String[]::new)) != 0) {
            throw new IOException("a loop isn't valid Java:\n" + messages.toString(Charset.defaultCharset()));
        }
    }

    private static String annotations() throws IOException {
        try {
            return Path.of(Invariant.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString();
        } catch (URISyntaxException e) {
            throw new IOException("the annotations can't be found", e);
        }
    }
}
