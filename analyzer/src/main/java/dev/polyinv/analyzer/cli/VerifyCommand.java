package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Report;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "verify",
        description = "Checks stored certificates against the bytecode, with no solver.",
        footer = {
            "  polyinv check app.jar --certificates certificates",
            "  polyinv verify app.jar --certificates certificates"
        })
final class VerifyCommand extends ReportCommand {
    @Option(names = "--certificates", paramLabel = "DIR", required = true, description = "Where check wrote them.")
    Path certificates = Path.of("");

    VerifyCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    Report run(Analyzer analyzer) throws InputException {
        return analyzer.certificates(certificates)
                .settings(new SearchOptions().settings(arithmetic))
                .verify();
    }
}
