package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.report.SystemReport;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "show",
        description = "Prints the piecewise polynomial system of each property, with source names and lines.",
        exitCodeList = {
            "0:every property has a system",
            "1:some code is unsupported, or some annotation invalid",
            "2:bad usage, unreadable input, or nothing to show",
            "3:internal error"
        },
        footer = {"  polyinv show target/classes", "  polyinv show library.jar --only 'demo.Smoother#next'"})
final class ShowCommand implements Callable<Integer> {
    enum Format {
        TEXT,
        JSON
    }

    @Mixin
    final SelectionOptions selection = new SelectionOptions();

    @Option(names = "--format", paramLabel = "text|json", description = "Default text.")
    Format format = Format.TEXT;

    @Mixin
    final OutputOptions output = new OutputOptions();

    private final Terminal terminal;

    ShowCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InputException, IOException {
        output.requireWritable(selection.files());
        SystemReport systems = new SystemReport();
        Report remarks = selection.analyzer().extract(systems::add);
        output.write(terminal, format == Format.JSON ? systems::writeJson : systems::writeText);
        terminal.remark(remarks.warnings(), remarks.errors());
        return systems.extractions().stream().mapToInt(Exit::of).reduce(Exit.of(remarks), Math::max);
    }
}
