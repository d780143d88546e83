package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.campaign.compare.Disagreement.Kind;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Pps;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A campaign that can't fail shows nothing, so these plant faults in what it tests. */
@ExtendWith(Counts.Resolver.class)
class PlantedFaultsTest {
    private static final int PROGRAMS = 15;

    @TempDir
    Path folder;

    @Test
    void findsThatTheRoundingTermIsMissing(Counts counts) {
        assertFinds(Kind.UNCOVERED_STEP, Arithmetic.REAL, UnaryOperator.identity(), counts);
    }

    @Test
    void findsAFlippedGuard(Counts counts) {
        assertFinds(Kind.MISSING_STEP, Arithmetic.JVM, PlantedFaultsTest::flipGuards, counts);
    }

    private void assertFinds(Kind kind, Arithmetic arithmetic, UnaryOperator<Pps> tampering, Counts counts) {
        Counts own = new Counts();
        long found = new Campaign(new Plan(0, PROGRAMS, 0, Duration.ZERO, arithmetic, tampering), folder, own)
                .run(() -> {}).stream()
                        .filter(fault -> fault.disagreement().kind() == kind)
                        .count();
        counts.add("planted faults found as " + kind + ", in " + PROGRAMS + " programs", found);
        assertTrue(found > 0, own::toString);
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
