package dev.polyinv.analyzer.cli;

import dev.polyinv.language.Spelling;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Locale;
import java.util.stream.StreamSupport;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says what is wrong with a command line, and what was probably meant. */
final class Misuse {
    private Misuse() {}

    static String describe(ParameterException fault) {
        CommandSpec command = fault.getCommandLine().getCommandSpec();
        if (fault instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            return unknown(unmatched.getUnmatched().get(0), command);
        }
        if (fault.getCause() instanceof InvalidPathException path) {
            return describe(path);
        }
        if (fault.getArgSpec() instanceof OptionSpec option && option.type().isEnum() && fault.getValue() != null) {
            List<String> choices = StreamSupport.stream(
                            option.completionCandidates().spliterator(), false)
                    .map(choice -> choice.toLowerCase(Locale.ROOT))
                    .toList();
            return option.longestName() + " can't be `" + fault.getValue() + "`."
                    + Spelling.suggestion(fault.getValue(), choices) + " The choices are " + String.join(", ", choices)
                    + ".";
        }
        return String.valueOf(fault.getMessage());
    }

    static String describe(InvalidPathException path) {
        return "Java can't use the path `" + path.getInput() + "`. If it has letters outside ASCII, choose a UTF-8"
                + " locale, as with LC_ALL=C.UTF-8.";
    }

    private static String unknown(String word, CommandSpec command) {
        if (word.startsWith("-")) {
            String name = word.replaceFirst("=.*", "");
            return "`" + command.qualifiedName() + "` has no option `" + name + "`."
                    + Spelling.suggestion(name, List.copyOf(command.optionsMap().keySet()));
        }
        return command.subcommands().isEmpty()
                ? "unexpected argument `" + word + "`."
                : "there is no command `" + word + "`."
                        + Spelling.suggestion(
                                word, List.copyOf(command.subcommands().keySet()));
    }
}
