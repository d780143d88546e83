package dev.polyinv.engine.sublevel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.engine.Settings;
import dev.polyinv.engine.export.SdpExport;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.work.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
    /** Its table has 91,390 monomials by 7,316 unknowns. */
    @Test
    void refusesAProgramThatWouldNotFitInMemoryBeforeWritingAnything() {
        Loop loop = Loop.of("a 0 1, b 0 1, c 0 1, d 0 1", "a' = 0.5*b*b; b' = 0.5*c; c' = 0.5*d; d' = 0.5*a");
        Settings settings = new Settings(Arithmetic.JVM, Settings.Strategy.SOS, Settings.Program.GLOBAL, 18, 0);
        StringBuilder text = new StringBuilder();
        String message = assertThrows(
                        SdpExport.NoProgramException.class,
                        () -> SdpExport.write(loop.system(), loop.squaredNorm(), settings, Work.unlimited(), text))
                .getMessage();
        assertTrue(List.of("GiB", "-Xmx", "--degree").stream().allMatch(message::contains), message);
        assertEquals("", text.toString());
    }

    private static final Settings PUBLISHED =
            new Settings(Arithmetic.JVM, Settings.Strategy.SOS, Settings.Program.GLOBAL, 4, 0);

    /** Far from the origin x²/2 exceeds x, so a p that never rises there cannot bound x². */
    @Test
    void warnsOfAProgramThatSolversWillFailOn() throws Exception {
        Loop loop = Loop.of("x 0 1", "x' = 0.5*x*x");
        StringBuilder text = new StringBuilder();
        String warning = SdpExport.write(loop.system(), loop.squaredNorm(), PUBLISHED, Work.unlimited(), text)
                .orElseThrow();
        assertTrue(List.of("CSDP", "--degree", "--program").stream().allMatch(warning::contains), warning);
        assertFalse(text.isEmpty());
    }

    /** The manual's example. Its state is longest at the start, where the square is at most 1.1² + 2·0.2². */
    @Test
    void csdpSolvesAProgramThatGetsNoWarning(@TempDir Path folder) throws Exception {
        Loop loop = Loop.of(
                "a 0.9 1.1, b 0 0.2, c 0 0.2",
                "a*a + b*b + c*c <= 1; a' = 0.2*a*a + 0.35*b - 0.125*c*c; b' = 0.325*a + 0.125*c*c; c' = 0.35*b + 0.2*c*c",
                "1 < a*a + b*b + c*c; a' = 0.125*a + 0.1*b*b; b' = 0.075*c*c - 0.15*b*b; c' = 0.125*c + 0.1*a*a");
        StringBuilder text = new StringBuilder();
        assertEquals(
                Optional.empty(),
                SdpExport.write(loop.system(), loop.squaredNorm(), PUBLISHED, Work.unlimited(), text));

        Path file = Files.writeString(folder.resolve("program.dat-s"), text);
        Process csdp;
        try {
            csdp = new ProcessBuilder("csdp", file.toString()).start();
        } catch (IOException missing) {
            csdp = Assumptions.abort("CSDP is not installed");
        }
        String output = new String(csdp.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, csdp.waitFor(), output);
        Matcher value = Pattern.compile("Primal objective value: (\\S+)").matcher(output);
        assertTrue(value.find(), output);
        assertEquals(-1.29, Double.parseDouble(value.group(1)), 1e-5);
    }
}
