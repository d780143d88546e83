package dev.polyinv.engine.sublevel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.engine.Settings;
import dev.polyinv.engine.export.SdpExport;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.work.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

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
}
