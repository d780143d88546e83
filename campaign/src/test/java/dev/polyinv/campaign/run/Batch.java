package dev.polyinv.campaign.run;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.polyinv.campaign.generate.Program;
import dev.polyinv.campaign.generate.Toolchain;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Programs of one toolchain, compiled in one call. Closing deletes their files. */
public final class Batch implements AutoCloseable {
    private final Path folder;
    private final Path classes;
    private final URLClassLoader loader;

    public Batch(List<Program> programs, Path parent) throws IOException {
        folder = Files.createTempDirectory(parent, "batch");
        Map<String, String> sources = new TreeMap<>();
        sources.put("Env", Compilers.resource("DeclaredEnv"));
        sources.put("Library", Compilers.resource("Library"));
        for (Program program : programs) {
            sources.put(program.className(), program.source());
            if (program.form() == Program.Form.LOOP) {
                sources.put(program.className() + "Twin", program.twin());
            }
        }
        classes = Compilers.compile(sources, programs.get(0).toolchain(), folder.resolve("analysed"));
        Path live = Compilers.compile(
                Map.of("Env", Compilers.resource("LiveEnv")), Toolchain.JAVAC_17, folder.resolve("live"));
        try (DirectoryStream<Path> twins = Files.newDirectoryStream(classes.resolve("gen"), "*Twin*")) {
            for (Path twin : twins) {
                Files.move(twin, live.resolve("gen").resolve(twin.getFileName()));
            }
        }
        loader = new URLClassLoader(
                new URL[] {live.toUri().toURL(), classes.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
    }

    /** What the analyzer is given. */
    public Path classes() {
        return classes;
    }

    /** Runs a program until it ends or has been observed this often. */
    public List<Observation> run(Program program, Stimulus stimulus, int observations) {
        try {
            return new RealRun(program, loader, stimulus, observations).trace();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot run " + program.source(), e);
        }
    }

    @Override
    public void close() throws IOException {
        loader.close();
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
}
