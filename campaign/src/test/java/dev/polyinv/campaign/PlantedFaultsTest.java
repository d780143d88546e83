package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.campaign.Campaign.Fault;
import dev.polyinv.campaign.compare.Disagreement.Kind;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Pps;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A campaign that can't fail shows nothing, so these plant faults in what it tests. */
class PlantedFaultsTest {
    private static final int PROGRAMS = 15;

    @TempDir
    Path folder;

    @Test
    void findsThatTheRoundingTermIsMissing() throws IOException {
        assertFinds(Kind.UNCOVERED_STEP, campaign(Arithmetic.REAL, UnaryOperator.identity()));
    }

    @Test
    void findsAFlippedGuard() throws IOException {
        Campaign campaign = campaign(Arithmetic.JVM, PlantedFaultsTest::flipGuards);
        assertFinds(Kind.MISSING_STEP, campaign);
    }

    private Campaign campaign(Arithmetic arithmetic, UnaryOperator<Pps> tampering) throws IOException {
        Campaign campaign = new Campaign(new Plan(0, PROGRAMS, 0, Duration.ZERO, arithmetic, tampering), folder);
        campaign.run(() -> {});
        return campaign;
    }

    private static void assertFinds(Kind kind, Campaign campaign) {
        long found = campaign.faults().stream()
                .map(Fault::disagreement)
                .filter(each -> each.kind() == kind)
                .count();
        System.out.printf("%s in %d of %d programs%n", kind, found, campaign.count("programs"));
        assertTrue(found > 0, campaign::summary);
    }

    private static Pps flipGuards(Pps system) {
        return new Pps(
                system.variables(),
                system.locations(),
                system.branches().stream()
                        .map(branch -> new Branch(
                                branch.label(),
                                branch.from(),
                                branch.to(),
                                branch.body().stream()
                                        .map(PlantedFaultsTest::flip)
                                        .toList(),
                                branch.results()))
                        .toList());
    }

    private static Instruction flip(Instruction instruction) {
        return instruction instanceof Guard guard
                ? new Guard(guard.comparison(), guard.right(), guard.left(), guard.outcome(), guard.line())
                : instruction;
    }
}
