package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.files.AtomicFile;
import dev.polyinv.analyzer.formats.ReportFormat;
import dev.polyinv.analyzer.report.Sources;
import dev.polyinv.analyzer.report.TextReport;
import dev.polyinv.model.Arithmetic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code check} and {@code verify} share: all but the way to a verdict. */
abstract class ReportCommand implements Callable<Integer> {

    @Mixin
    final SelectionOptions selection = new SelectionOptions();

    @Option(names = "--format", paramLabel = "text|json|sarif|html|junit", description = "Default text.")
    ReportFormat format = ReportFormat.TEXT;

    @Mixin
    final OutputOptions output = new OutputOptions();

    @Option(
            names = "--sources",
            paramLabel = "DIR",
            description = "A source root, for html and sarif. By default the repository is searched.")
    List<Path> sourceRoots = new ArrayList<>();

    @Option(
            names = "--arithmetic",
            paramLabel = "jvm|real",
            description = "Default jvm: the proof covers every rounding. real ignores rounding.")
    Arithmetic arithmetic = Arithmetic.JVM;

    @Mixin
    final RunOptions limits = new RunOptions();

    final Terminal terminal;

    ReportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    abstract Report run(Analyzer analyzer) throws InputException;

    @Override
    public Integer call() throws InputException, IOException {
        Analyzer analyzer = limits.configure(selection.analyzer());
        if (format == ReportFormat.HTML) {
            analyzer.keepEvidence();
        }
        output.requireWritable(selection.files());
        TextReport text = new TextReport(terminal.colour() && output.isStandardOutput(), output.verbose);
        boolean asItComes = format == ReportFormat.TEXT && output.isStandardOutput();
        Report report;
        try (ProgressLine progress = new ProgressLine(terminal, output.verbose).start()) {
            report = run(analyzer.listener(new Narrator(progress, text, asItComes)));
        }
        terminal.remark(report.warnings(), report.errors());
        if (output.verbose) {
            report.properties().forEach(property -> {
                if (property.outcome() instanceof Outcome.Crashed crash) {
                    terminal.trace(crash.cause());
                }
            });
        }
        output.write(terminal, asItComes ? out -> out.write(text.summary(report) + "\n") : content(report, text));
        if (!output.isStandardOutput()) {
            terminal.err().println(TextReport.PLAIN.summary(report));
        }
        return Exit.of(report);
    }

    private AtomicFile.Content content(Report report, TextReport text) {
        Sources sources = new Sources(sourceRoots, Path.of(""), selection.input.paths.get(0));
        return format.of(report, text, sources, limits.part());
    }
}
