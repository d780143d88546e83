package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.files.AtomicFile;
import dev.polyinv.analyzer.html.HtmlReport;
import dev.polyinv.analyzer.report.JsonReport;
import dev.polyinv.analyzer.report.JunitReport;
import dev.polyinv.analyzer.report.SarifReport;
import dev.polyinv.analyzer.report.Sources;
import dev.polyinv.analyzer.report.TextReport;
import dev.polyinv.model.Arithmetic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code check} and {@code verify} share: all but the way to a verdict. */
abstract class ReportCommand implements Callable<Integer> {
    enum Format {
        TEXT,
        JSON,
        SARIF,
        HTML,
        JUNIT
    }

    private static final Pattern SHARD = Pattern.compile("([1-9][0-9]{0,8})/([1-9][0-9]{0,8})");

    @Mixin
    final SelectionOptions selection = new SelectionOptions();

    @Option(names = "--format", paramLabel = "text|json|sarif|html|junit", description = "Default text.")
    Format format = Format.TEXT;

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

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "For each property; default 60. The best result so far is kept.")
    double timeout = (double) Analyzer.DEFAULT_TIMEOUT.toSeconds();

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "Threads; by default one for each core.")
    int jobs = Math.min(Runtime.getRuntime().availableProcessors(), Analyzer.MAX_JOBS);

    @Option(names = "--shard", paramLabel = "I/N", description = "Take the I-th of N shares of the methods, from 1.")
    String shard = "1/1";

    final Terminal terminal;

    ReportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    abstract Report run(Analyzer analyzer) throws InputException;

    @Override
    public Integer call() throws InputException, IOException {
        Analyzer analyzer = configure(selection.analyzer());
        output.requireWritable(selection.files());
        TextReport text = new TextReport(terminal.colour() && output.isStandardOutput(), output.verbose);
        boolean asItComes = format == Format.TEXT && output.isStandardOutput();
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

    private Analyzer configure(Analyzer analyzer) throws InputException {
        if (!(timeout > 0)) {
            throw new InputException("--timeout must be a positive number of seconds.");
        }
        if (jobs < 1 || jobs > Analyzer.MAX_JOBS) {
            throw new InputException("--jobs must be from 1 to " + Analyzer.MAX_JOBS + ", not " + jobs + ".");
        }
        Matcher share = SHARD.matcher(shard);
        int index = share.matches() ? Integer.parseInt(share.group(1)) : 0;
        int count = share.matches() ? Integer.parseInt(share.group(2)) : 0;
        if (index < 1 || index > count) {
            throw new InputException("--shard must be I/N with I from 1 to N, such as 2/4, not `" + shard + "`.");
        }
        if (format == Format.HTML) {
            analyzer.keepEvidence();
        }
        return analyzer.timeout(Duration.ofMillis((long) Math.ceil(timeout * 1e3)))
                .jobs(jobs)
                .shard(index, count);
    }

    private AtomicFile.Content content(Report report, TextReport text) {
        Sources sources = new Sources(sourceRoots, Path.of(""), selection.input.paths.get(0));
        return switch (format) {
            case TEXT -> out -> text.write(report, out);
            case JSON -> out -> JsonReport.write(report, out);
            case SARIF -> out -> SarifReport.write(report, sources, shard.equals("1/1") ? "" : "shard-" + shard, out);
            case HTML -> out -> HtmlReport.write(report, sources, out);
            case JUNIT -> out -> JunitReport.write(report, out);
        };
    }
}
