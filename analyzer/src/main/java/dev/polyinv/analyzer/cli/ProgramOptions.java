package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.InputException;
import dev.polyinv.engine.Settings.Program;
import dev.polyinv.language.ExpressionLimits;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which SOS program to build. */
final class ProgramOptions {
    @Option(
            names = "--program",
            paramLabel = "local|global",
            description = "The SOS program. Default local; global is the published one.")
    private @Nullable Program program;

    @Option(names = "--degree", paramLabel = "N", description = "The one degree of the invariant to try.")
    private @Nullable Integer degree;

    boolean isGiven() {
        return program != null || degree != null;
    }

    Program program() {
        return program == null ? Program.LOCAL : program;
    }

    /** 0 if none is given. */
    int degree() throws InputException {
        return degree("--degree", degree);
    }

    static int degree(String option, @Nullable Integer value) throws InputException {
        if (value != null && (value < 1 || value > ExpressionLimits.MAX_DEGREE)) {
            throw new InputException(
                    option + " must be from 1 to " + ExpressionLimits.MAX_DEGREE + ", not " + value + ".");
        }
        return value == null ? 0 : value;
    }
}
