package dev.polyinv.benchmarks.audit;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Has Maven fetch jars with their dependencies. Each is a module of its own, so that versions don't mix. */
final class MavenJars {
    private static final Pattern COORDINATES = Pattern.compile("[\\w.-]+:[\\w.-]+:[\\w.-]+");
    private static final String POM = """
            <project><modelVersion>4.0.0</modelVersion><groupId>audit</groupId><artifactId>%s</artifactId>
            <version>1</version><packaging>pom</packaging>%s</project>""";
    private static final String DEPENDENCY =
            "<dependencies><dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency></dependencies>";

    private MavenJars() {}

    /** For each {@code group:artifact:version}, its jar and then those that it needs. */
    static List<List<Path>> fetch(List<String> jars, Path folder) throws IOException, InterruptedException {
        StringBuilder modules = new StringBuilder();
        for (int k = 0; k < jars.size(); k++) {
            if (!COORDINATES.matcher(jars.get(k)).matches()) {
                throw new IOException("`" + jars.get(k) + "` is not of the form group:artifact:version");
            }
            Path module = Files.createDirectories(folder.resolve("jar" + k));
            Files.writeString(
                    module.resolve("pom.xml"),
                    POM.formatted(
                            "jar" + k,
                            DEPENDENCY.formatted(
                                    Splitter.on(':').splitToList(jars.get(k)).toArray())));
            modules.append("<module>jar").append(k).append("</module>");
        }
        Files.writeString(folder.resolve("pom.xml"), POM.formatted("all", "<modules>" + modules + "</modules>"));
        Path log = folder.resolve("maven.log");
        Process maven = new ProcessBuilder(
                        "mvn",
                        "--quiet",
                        "--batch-mode",
                        "dependency:build-classpath",
                        "-Dmdep.outputFile=classpath.txt")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        if (maven.waitFor() != 0) {
            throw new IOException("Maven could not fetch the jars:\n" + Files.readString(log));
        }
        List<List<Path>> classpaths = new ArrayList<>();
        for (int k = 0; k < jars.size(); k++) {
            String text = Files.readString(folder.resolve("jar" + k).resolve("classpath.txt"));
            classpaths.add(Splitter.on(File.pathSeparatorChar)
                    .trimResults()
                    .splitToStream(text)
                    .map(Path::of)
                    .toList());
        }
        return classpaths;
    }
}
