package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Report;
import dev.polyinv.engine.linear.Kernels;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        description = "Proves or refutes the properties of every annotated method and class.",
        footer = {
            "  polyinv check target/classes",
            "  polyinv check app.jar --classpath 'lib/*' --format html --output report.html",
            "  polyinv check app.jar --certificates certificates --shard 1/4",
            "  polyinv check library.jar --spec polyinv.yaml",
            "  polyinv check library.jar --only 'demo.Smoother#next' \\",
            "      --assume '-1 <= sample <= 1' --bound 'abs(result)'"
        })
final class CheckCommand extends ReportCommand {
    @Mixin
    final SearchOptions search = new SearchOptions();

    @Option(
            names = "--certificates",
            paramLabel = "DIR",
            description = "Write certificates there, and reuse those that still check.")
    @Nullable
    Path certificates;

    CheckCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    Report run(Analyzer analyzer) throws InputException {
        if (output.verbose) {
            terminal.err().println("linear algebra: " + Kernels.fastest().description());
        }
        if (certificates != null) {
            analyzer.certificates(certificates);
        }
        return analyzer.settings(search.settings(arithmetic)).check();
    }
}
