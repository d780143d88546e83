package dev.polyinv.campaign;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.campaign.Campaign.Fault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(Counts.Resolver.class)
class GeneratedProgramsTest {
    /** Reducing a program takes a compiler call for each of its lines. */
    private static final int FAULTS_SHOWN = 3;

    @Test
    void theAnalyzerAgreesWithTheRealRuns(@TempDir Path folder, Counts counts) {
        Campaign campaign = new Campaign(
                new Plan(Size.SEED, Size.PROGRAMS, Size.PROOFS, Duration.ofMillis(Size.TIMEOUT_MILLIS)),
                folder,
                counts);
        List<Fault> faults =
                campaign.run(() -> System.out.printf("%d of %d programs%n", counts.of("programs"), Size.PROGRAMS));
        counts.add("programs with a fault", faults.size());

        assertTrue(
                faults.isEmpty(),
                () -> faults.stream()
                        .limit(FAULTS_SHOWN)
                        .map(fault -> campaign.reduce(fault).toString())
                        .collect(joining(
                                "\n",
                                "faults at seeds "
                                        + faults.stream()
                                                .map(fault -> fault.program().seed())
                                                .toList() + "\n",
                                "")));
        // A frontend that refused everything, or modelled nothing, would agree with any run.
        assertTrue(counts.of("programs extracted") >= 0.8 * Size.PROGRAMS, counts::toString);
        assertTrue(
                counts.of("observations matched bit for bit")
                        > 9 * counts.of("observations allowed through unmodelled values"),
                counts::toString);
        // An interpreter that confirmed nothing would turn each `violated` into `unknown`.
        assertTrue(
                counts.of("counterexamples confirmed by the interpreter")
                        >= 9 * counts.of("counterexamples left unconfirmed"),
                counts::toString);
        // Nor may the engine pass by proving nothing. A few programs can all be unbounded, or short of time.
        int proofs = Math.min(Size.PROOFS, Size.PROGRAMS);
        assertTrue(counts.of("bounds proved") >= Math.floor((proofs < 100 ? 0.25 : 0.7) * proofs), counts::toString);
    }
}
