package dev.polyinv.engine.split;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.SplitFact;
import dev.polyinv.check.Proof;
import dev.polyinv.engine.Engine;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.Verdict;
import dev.polyinv.engine.loops.LoopText;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class SplitProverTest {
    private static final Property PEAK =
            Property.bound(0, Quantity.of(Polynomial.variable(0)).abs());

    @Test
    void boundsAFilterForEverySetting() {
        // The impulse response of y' = a y - 0.81 z + u is (n + 1) 0.9^n at a = 1.8, which sums to 100.
        Proof proof =
                assertInstanceOf(Verdict.Proved.class, analyse("[0, 1.8]")).proof();
        assertTrue(proof.certificate().facts().stream().anyMatch(SplitFact.class::isInstance));
        double bound = proof.bound().orElseThrow();
        assertTrue(bound >= 100 && bound <= 100.1, "bound " + bound);
    }

    @Test
    void provesNothingIfOneSettingIsUnstable() {
        assertFalse(analyse("[0, 1.8101]") instanceof Verdict.Proved);
    }

    private static Verdict analyse(String range) {
        String text = "y = 0; z = 0; a in " + range + "\nu in [-1, 1]; y = a * y - 0.81 * z + u; z = y";
        Settings affine = new Settings(Arithmetic.JVM, Settings.Strategy.AFFINE, Settings.Program.LOCAL, 0, 0);
        return Engine.analyse(LoopText.parse(text), PEAK, List.of(), affine, Work.unlimited(), Progress.SILENT);
    }
}
