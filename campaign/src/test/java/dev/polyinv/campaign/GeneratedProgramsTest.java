package dev.polyinv.campaign;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeneratedProgramsTest {
    /** Reducing a program takes a compiler call for each of its lines. */
    private static final int FAULTS_SHOWN = 3;

    @Test
    void theAnalyzerAgreesWithTheRealRuns(@TempDir Path folder) throws IOException {
        Campaign campaign = new Campaign(
                new Plan(Size.SEED, Size.PROGRAMS, Size.PROOFS, Duration.ofMillis(Size.TIMEOUT_MILLIS)), folder);
        campaign.run(() -> System.out.printf(
                "%d of %d programs, faults at seeds %s%n",
                campaign.count("programs"), Size.PROGRAMS, faultySeeds(campaign)));
        System.out.print(campaign.summary());
        assertTrue(
                campaign.faults().isEmpty(),
                () -> campaign.faults().stream()
                        .limit(FAULTS_SHOWN)
                        .map(fault -> campaign.reduce(fault).toString())
                        .collect(joining("\n", "faults at seeds " + faultySeeds(campaign) + "\n", "")));

        // A frontend that refused everything, or modelled nothing, would agree with any run.
        assertTrue(campaign.count("programs extracted") >= 0.8 * Size.PROGRAMS, campaign::summary);
        assertTrue(
                campaign.count("observations matched bit for bit")
                        > 9 * campaign.count("observations allowed through unmodelled values"),
                campaign::summary);
    }

    private static List<Long> faultySeeds(Campaign campaign) {
        return campaign.faults().stream().map(fault -> fault.program().seed()).toList();
    }
}
