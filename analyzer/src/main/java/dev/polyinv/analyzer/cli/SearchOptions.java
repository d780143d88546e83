package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.InputException;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.Settings.Strategy;
import dev.polyinv.model.Arithmetic;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to search for a proof. */
final class SearchOptions {
    @Option(
            names = "--prover",
            paramLabel = "auto|sos|affine|cells",
            description = "Default auto: whichever answers best. --degree and --program imply sos.")
    Strategy prover = Strategy.AUTO;

    @Mixin
    final ProgramOptions sos = new ProgramOptions();

    @Option(names = "--max-degree", paramLabel = "N", description = "The highest degree to try.")
    @Nullable
    Integer maxDegree;

    Settings settings(Arithmetic arithmetic) throws InputException {
        if (sos.isGiven() && prover != Strategy.AUTO && prover != Strategy.SOS) {
            throw new InputException("--degree and --program are for the sos prover, so they can't go with --prover "
                    + prover.name().toLowerCase(Locale.ROOT) + ".");
        }
        int ceiling = ProgramOptions.degree("--max-degree", maxDegree);
        if (ceiling > 0 && sos.degree() > ceiling) {
            throw new InputException("--degree " + sos.degree() + " is above --max-degree " + ceiling + ".");
        }
        return new Settings(arithmetic, sos.isGiven() ? Strategy.SOS : prover, sos.program(), sos.degree(), ceiling);
    }
}
