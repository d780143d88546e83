package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import dev.polyinv.campaign.generate.Dice;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Compilers;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.Subjects;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.classes.UnreadableInputException;
import dev.polyinv.frontend.extract.Frontend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Whatever is damaged in a class file or a jar, the outcome is a result or a message. */
@ExtendWith(Counts.Resolver.class)
class ClassFileFuzzTest {
    private static final String SOURCE = """
            import dev.polyinv.*;
            @Invariant("abs(y) <= 2")
            public class Sample {
              private static final double[] GAINS = {0.5, 0.25};
              private final float[] z = new float[2];
              private double y;
              @Assume("-1 <= u <= 1") @Invariant(bound = "result") @Invariant
              public double step(double u) {
                for (int i = 0; i < 2; i++) z[i] = (float) (GAINS[i] * z[i] + half(u));
                try { y = Math.min(1, z[0]); } catch (RuntimeException e) { y = 0; }
                return y;
              }
              @Assume("0 <= x <= 1") @Invariant("x <= 3")
              static void run(double x, int mode) {
                while (x < 2) {
                  switch (mode) { case 0: x = half(x); break; default: x = x > 1 ? 1 : x * x; }
                }
              }
              private static double half(double v) { return v / 2; }
            }""";

    @TempDir
    static Path folder;

    private static Path classes;

    @BeforeAll
    static void compile() throws IOException {
        classes = Compilers.compile(Map.of("Sample", SOURCE), Toolchain.JAVAC_17, folder);
    }

    @Test
    void aDamagedClassNeverCrashesTheFrontend(Counts counts) throws IOException {
        assertSurvives(classes.resolve("Sample.class"), "damaged class files", counts);
    }

    @Test
    void aDamagedJarNeverCrashesTheFrontend(Counts counts) throws IOException {
        Path jar = folder.resolve("sample.jar");
        ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "-cfM", jar.toString(), "-C", classes.toString(), ".");
        assertSurvives(jar, "damaged jars", counts);
    }

    private static void assertSurvives(Path original, String label, Counts counts) throws IOException {
        byte[] bytes = Files.readAllBytes(original);
        List<String> crashes = Cores.map(Size.seeds(Size.SEED, Size.FUZZ), seed -> {
            Path copy =
                    Files.write(folder.resolve(seed + "-" + original.getFileName()), Damage.of(bytes, new Dice(seed)));
            counts.add(label);
            try {
                extractAll(copy);
            } catch (UnreadableInputException e) {
                assertTrue(e.getMessage().contains(copy.toString()), e.getMessage());
                counts.add(label + " refused");
            } catch (RuntimeException | AssertionError | VirtualMachineError e) {
                return "seed " + seed + ": " + Throwables.getStackTraceAsString(e);
            } finally {
                Files.delete(copy);
            }
            return "";
        });
        assertEquals("", String.join("", crashes));
        int refused = counts.of(label + " refused");
        assertTrue(0 < refused && refused < Size.FUZZ, "some damage is fatal and some is not, but refused: " + refused);
    }

    private static void extractAll(Path input) throws UnreadableInputException {
        try (ClassRepository repository = ClassRepository.open(List.of(input), List.of());
                Frontend frontend = new Frontend(repository)) {
            for (Subject subject : new Subjects(repository).annotated()) {
                subject.claims().forEach(claim -> frontend.extract(subject, claim));
            }
        }
    }
}
