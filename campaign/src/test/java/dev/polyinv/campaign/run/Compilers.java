package dev.polyinv.campaign.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import dev.polyinv.Assume;
import dev.polyinv.campaign.generate.Toolchain;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.eclipse.jdt.core.compiler.batch.BatchCompiler;

/** Runs javac and ECJ inside this JVM. */
public final class Compilers {
    private Compilers() {}

    /** The source doesn't compile. */
    public static final class Failure extends IOException {
        private static final long serialVersionUID = 1;

        Failure(String messages) {
            super(messages);
        }
    }

    /** Compiles sources, given by the names of their files without {@code .java}, and returns the folder of classes. */
    public static Path compile(Map<String, String> sources, Toolchain toolchain, Path folder) throws IOException {
        Path classes = Files.createDirectories(folder.resolve("classes"));
        List<String> arguments = new ArrayList<>(
                List.of("-d", classes.toString(), "-cp", annotations().toString()));
        arguments.addAll(List.of("-proc:none", "-nowarn", "-encoding", "UTF-8", toolchain.debug() ? "-g" : "-g:none"));
        arguments.addAll(
                toolchain == Toolchain.ECJ_17
                        ? List.of("-17", "-preserveAllLocals")
                        : List.of("--release", "" + toolchain.release()));
        for (Map.Entry<String, String> source : sources.entrySet()) {
            arguments.add(Files.writeString(folder.resolve(source.getKey() + ".java"), source.getValue())
                    .toString());
        }
        StringWriter messages = new StringWriter();
        PrintWriter out = new PrintWriter(messages);
        String[] all = arguments.toArray(String[]::new);
        boolean compiled = toolchain == Toolchain.ECJ_17
                ? BatchCompiler.compile(all, out, out, null)
                : ToolProvider.findFirst("javac").orElseThrow().run(out, out, all) == 0;
        if (!compiled) {
            throw new Failure(messages.toString());
        }
        return classes;
    }

    static String resource(String name) throws IOException {
        return Resources.toString(Resources.getResource(Compilers.class, name + ".java.txt"), UTF_8);
    }

    private static Path annotations() throws IOException {
        try {
            return Path.of(Assume.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (URISyntaxException e) {
            throw new IOException(e);
        }
    }
}
