package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.files.Release;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The {@code polyinv} command. */
@Command(
        name = "polyinv",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        description = "Proves that numeric loops in Java bytecode stay within bounds forever.",
        synopsisSubcommandLabel = "COMMAND",
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {
            "0:every property is proved",
            "1:some property is not",
            "2:bad usage, unreadable input, or nothing to check",
            "3:internal error"
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  polyinv check target/classes",
            "  polyinv audit library.jar",
            "  polyinv scan library.jar",
            "  polyinv check library.jar --only 'demo.Smoother#next' \\",
            "      --assume '-1 <= sample <= 1' --bound 'abs(result)'",
            "  polyinv check --help"
        })
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(Terminal.system(), arguments));
    }

    static int run(Terminal terminal, String... arguments) {
        CommandLine command = new CommandLine(new Main())
                .addSubcommand(new CheckCommand(terminal))
                .addSubcommand(new AuditCommand(terminal))
                .addSubcommand(new ShowCommand(terminal))
                .addSubcommand(new ScanCommand(terminal))
                .addSubcommand(new VerifyCommand(terminal))
                .addSubcommand(new ExportCommand(terminal))
                .addSubcommand(new CompletionCommand())
                .addSubcommand(new HelpCommand())
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setCaseInsensitiveEnumValuesAllowed(true)
                // An expression may start with a minus sign, and a path with an at sign.
                .setPosixClusteredShortOptionsAllowed(false)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((fault, unused) -> misused(terminal, fault))
                .setExecutionExceptionHandler((fault, unused, parsed) -> failed(terminal, fault, arguments));
        try {
            return command.execute(arguments);
        } catch (VirtualMachineError | LinkageError | AssertionError e) {
            return failed(terminal, e, arguments);
        } finally {
            terminal.out().flush();
            terminal.err().flush();
        }
    }

    private static int misused(Terminal terminal, ParameterException fault) {
        CommandLine command = fault.getCommandLine();
        if (command.getParseResult() != null
                && command.getParseResult().originalArgs().isEmpty()) {
            command.usage(terminal.err());
        } else {
            terminal.error(Misuse.describe(fault));
            terminal.err().println("`" + command.getCommandSpec().qualifiedName() + " --help` gives the usage.");
        }
        return Exit.BAD_INPUT;
    }

    private static int failed(Terminal terminal, Throwable fault, String[] arguments) {
        if (fault instanceof InputException || fault instanceof IOException) {
            terminal.error(String.valueOf(fault.getMessage()));
            return Exit.BAD_INPUT;
        }
        terminal.error(new Outcome.Crashed(fault).reason());
        if (List.of(arguments).contains("--verbose") || List.of(arguments).contains("-v")) {
            terminal.trace(fault);
        }
        return Exit.INTERNAL_ERROR;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"polyinv " + Release.VERSION};
        }
    }
}
