package dev.polyinv.maven;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.logging.SystemStreamLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the goal in this JVM. The test builds show that Maven sets its parameters. */
class AuditMojoTest {
    @TempDir
    Path module;

    @Test
    void aFindingFailsTheBuildUntilTheBaselineAcceptsIt() throws Exception {
        Path source = Files.writeString(module.resolve("Ring.java"), """
                public class Ring {
                    private final int[] slots = new int[4];
                    private int next;
                    public void add(int value) { slots[next++] = value; if (next > 4) next = 0; }
                }""");
        String classes = module.resolve("classes").toString();
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-g", "-proc:none", "-d", classes, source.toString()));

        String failure = String.valueOf(
                assertThrows(MojoFailureException.class, mojo(false)::execute).getMessage());
        assertTrue(failure.startsWith("1 finding in 1 class") && failure.contains("Ring.java:[4] violated"), failure);
        assertTrue(report().contains("\"violated\": 1"));

        mojo(true).execute();
        mojo(false).execute();
        assertTrue(report().contains("\"violated\": 0"));

        Files.writeString(module.resolve("baseline.json"), "{");
        assertThrows(MojoExecutionException.class, mojo(false)::execute);
    }

    private String report() throws IOException {
        return Files.readString(module.resolve("polyinv/audit/report.json"));
    }

    private AuditMojo mojo(boolean updatesBaseline) {
        AuditMojo mojo = new AuditMojo();
        mojo.setLog(new SystemStreamLog() {
            @Override
            public void debug(CharSequence content) {}

            @Override
            public void error(CharSequence content) {}

            @Override
            public void warn(CharSequence content) {}
        });
        mojo.timeout = 300;
        mojo.formats = List.of("json");
        mojo.outputDirectory = module.resolve("polyinv").toFile();
        mojo.classesDirectory = module.resolve("classes").toFile();
        mojo.classpath = List.of();
        mojo.sourceRoots = List.of(module.toString());
        mojo.buildRoot = module.toFile();
        mojo.baseline = module.resolve("baseline.json").toFile();
        mojo.updateBaseline = updatesBaseline;
        mojo.failOnFinding = true;
        return mojo;
    }
}
