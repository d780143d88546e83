package dev.polyinv.analyzer.cli;

import static dev.polyinv.analyzer.cli.Run.json;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.polyinv.analyzer.Jars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Published jars, whose code nobody here wrote. Their drivers are in the {@code libraries} test programs. */
@Execution(ExecutionMode.CONCURRENT)
class LibrariesTest {
    /** The ℓ1 norm of the section's impulse response, rounded down. */
    private static final double SECTION_GAIN = 1.1052324;

    @Test
    void theLogisticMapStaysInsideForSmallRates() {
        logistic("2.5 <= r <= 3.2").exits(0);
    }

    @Test
    void theLogisticMapEscapesPastFour() {
        assertViolated(logistic("4.1 <= r <= 4.2"));
    }

    @Test
    void theHenonMapHasRangesAroundItsRuns() {
        JsonNode ranges = henon(0.2).exits(0).property(0).get("ranges");
        assertContains(ranges.required("local3[0]"), 0.729, 1.223);
        assertContains(ranges.required("local3[1]"), -0.03, 0.366);
    }

    @Test
    void theHenonMapDivergesForALargeCoefficient() {
        assertViolated(henon(3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"DirectFormI", "DirectFormII"})
    void aBiquadSectionIsBoundedWithinOnePercent(String form) {
        double bound = section(form, 0.41280159809618866, "--bound=abs(result)")
                .exits(0)
                .property(0)
                .get("bound")
                .asDouble();
        assertTrue(SECTION_GAIN <= bound && bound <= 1.01 * SECTION_GAIN, "bound " + bound);
    }

    @ParameterizedTest
    @ValueSource(strings = {"DirectFormI", "DirectFormII"})
    void aBiquadSectionWithPolesOutsideTheCircleOverflows(String form) {
        assertViolated(section(form, 1.1, "--bounded"));
    }

    private static Run logistic(String rates) {
        return json(
                "check",
                Jars.JSCI,
                "--only=JSci.maths.chaos.LogisticMap#iterate",
                "--assume=" + rates + " && 0.2 <= arg1 <= 0.8",
                "--invariant=0.1 <= arg1 <= 0.9");
    }

    private static Run henon(double a) {
        return json(
                "check",
                Jars.JSCI,
                "--only=JSci.maths.chaos.HenonMap#iterate",
                "--assume=a == " + a + " && b == 0.3",
                "--assume=-0.1 <= arg1[0] <= 0.1 && -0.1 <= arg1[1] <= 0.1",
                "--bounded");
    }

    private static Run section(String form, double a2, String property) {
        return json(
                "check",
                Jars.IIRJ,
                "--only=uk.me.berndporr.iirj." + form + "#process1",
                "--constant=s",
                "--assume=-1 <= in <= 1",
                "--assume=s.m_a1 == -1.142980502539901 && s.m_a2 == " + a2,
                "--assume=s.m_b0 == 0.06745527388907194 && s.m_b2 == 0.06745527388907194",
                "--assume=s.m_b1 == 0.13491054777814387",
                property);
    }

    private static void assertViolated(Run run) {
        assertEquals("violated", run.exits(1).property(0).get("status").asText(), run.out());
    }

    private static void assertContains(JsonNode range, double lo, double hi) {
        assertTrue(range.get(0).asDouble() <= lo && hi <= range.get(1).asDouble(), range.toString());
    }
}
