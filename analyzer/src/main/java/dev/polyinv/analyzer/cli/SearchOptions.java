package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.InputException;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.Settings.Program;
import dev.polyinv.engine.Settings.Strategy;
import dev.polyinv.language.Limits;
import dev.polyinv.model.Arithmetic;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to search for a proof. */
final class SearchOptions {
    @Option(
            names = "--prover",
            paramLabel = "auto|sos|affine|cells",
            description = "Default auto: whichever answers best. --degree and --program imply sos.")
    Strategy prover = Strategy.AUTO;

    @Option(
            names = "--program",
            paramLabel = "local|global",
            description = "The SOS program. Default local; global is the published one.")
    @Nullable
    Program program;

    @Option(names = "--degree", paramLabel = "N", description = "The one degree of the invariant to try.")
    @Nullable
    Integer degree;

    @Option(names = "--max-degree", paramLabel = "N", description = "The highest degree to try.")
    @Nullable
    Integer maxDegree;

    Settings settings(Arithmetic arithmetic) throws InputException {
        boolean impliesSos = degree != null || program != null;
        if (impliesSos && prover != Strategy.AUTO && prover != Strategy.SOS) {
            throw new InputException("--degree and --program are for the sos prover, so they can't go with --prover "
                    + prover.name().toLowerCase(Locale.ROOT) + ".");
        }
        if (degree != null && maxDegree != null && degree > maxDegree) {
            throw new InputException("--degree " + degree + " is above --max-degree " + maxDegree + ".");
        }
        return new Settings(
                arithmetic,
                impliesSos ? Strategy.SOS : prover,
                program == null ? Program.LOCAL : program,
                degree("--degree", degree),
                degree("--max-degree", maxDegree));
    }

    private static int degree(String option, @Nullable Integer value) throws InputException {
        if (value != null && (value < 1 || value > Limits.MAX_DEGREE)) {
            throw new InputException(option + " must be from 1 to " + Limits.MAX_DEGREE + ", not " + value + ".");
        }
        return value == null ? 0 : value;
    }
}
