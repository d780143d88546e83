package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Audit;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.baseline.AuditBaseline;
import dev.polyinv.analyzer.formats.ReportFormat;
import dev.polyinv.analyzer.report.AuditReport;
import dev.polyinv.analyzer.report.Printable;
import dev.polyinv.analyzer.report.Sources;
import dev.polyinv.analyzer.report.TextReport;
import dev.polyinv.analyzer.spec.ProvedSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "audit",
        description = "Looks for lasting numeric harm in classes with no annotations, and proves what it can.",
        exitCodeList = {
            "0:there is no new finding",
            "1:there is one",
            "2:bad usage or unreadable input",
            "3:internal error"
        },
        footer = {
            "  polyinv audit library.jar --classpath 'lib/*'",
            "  polyinv audit library.jar --baseline polyinv-baseline.json --update-baseline",
            "  polyinv audit library.jar --format spec --output polyinv.yaml"
        })
final class AuditCommand implements Callable<Integer> {
    enum Format {
        TEXT,
        JSON,
        SARIF,
        HTML,
        JUNIT,
        SPEC
    }

    @Mixin
    final InputOptions input = new InputOptions();

    @Option(
            names = "--only",
            paramLabel = "SELECTOR",
            description = "Audit these classes and their subclasses: 'pkg.Class', 'pkg.*'.")
    List<String> only = new ArrayList<>();

    @Option(
            names = "--exclude",
            paramLabel = "SELECTOR",
            description = "Leave out these classes and their subclasses, or the faults in these methods.")
    List<String> excludes = new ArrayList<>();

    @Option(names = "--baseline", paramLabel = "FILE", description = "Accept the findings that this file lists.")
    @Nullable
    Path baselineFile;

    @Option(names = "--update-baseline", description = "With --baseline: write the file, so that it accepts them all.")
    boolean updatesBaseline;

    @Option(
            names = "--format",
            paramLabel = "text|json|sarif|html|junit|spec",
            description = "Default text. spec is what was proved, as a file for check --spec.")
    Format format = Format.TEXT;

    @Mixin
    final OutputOptions output = new OutputOptions();

    @Option(
            names = "--sources",
            paramLabel = "DIR",
            description = "A source root, for html and sarif. By default the repository is searched.")
    List<Path> sourceRoots = new ArrayList<>();

    @Mixin
    final RunOptions limits = new RunOptions();

    private final Terminal terminal;

    AuditCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InputException, IOException {
        Analyzer analyzer = limits.configure(Analyzer.of(input.paths)
                .classpath(input.libraries())
                .include(only)
                .exclude(excludes));
        AuditBaseline baseline = baseline();
        output.requireWritable(Stream.concat(input.paths.stream(), Stream.ofNullable(baselineFile))
                .toList());
        Audit audit;
        try (ProgressLine progress = new ProgressLine(terminal, output.verbose).start()) {
            audit = analyzer.listener(new AuditNarrator(progress)).audit(baseline.causes());
        }
        terminal.remark(audit.report().warnings(), List.of());
        write(audit);
        if (baselineFile != null && updatesBaseline) {
            baseline.update(baselineFile, audit);
            terminal.err().println(Printable.line(baselineFile + " now accepts every finding."));
            return Exit.SUCCESS;
        }
        baseline.mended(audit)
                .forEach(cause -> terminal.warning("`" + cause + "` is no longer found. --update-baseline drops it."));
        return audit.findings().isEmpty() ? Exit.SUCCESS : Exit.NOT_PROVED;
    }

    private AuditBaseline baseline() throws InputException, IOException {
        if (baselineFile == null) {
            if (updatesBaseline) {
                throw new InputException("--update-baseline needs --baseline, to say which file to write.");
            }
            return AuditBaseline.EMPTY;
        } else if (!updatesBaseline && Files.notExists(baselineFile)) {
            throw new InputException("there is no baseline " + baselineFile + ". Add --update-baseline to write it.");
        }
        return updatesBaseline ? AuditBaseline.readToUpdate(baselineFile) : AuditBaseline.read(baselineFile);
    }

    private void write(Audit audit) throws IOException {
        if (format != Format.SPEC) {
            TextReport text = new TextReport(terminal.colour() && output.isStandardOutput(), output.verbose);
            Sources sources = new Sources(sourceRoots, Path.of(""), input.paths.get(0));
            output.write(terminal, ReportFormat.valueOf(format.name()).of(audit, text, sources, limits.part()));
        } else if (audit.proofs().isEmpty()) {
            terminal.warning("nothing was proved, so no spec is written.");
        } else {
            output.write(terminal, out -> ProvedSpec.write(audit.proofs(), out));
        }
        if (!output.isStandardOutput()) {
            terminal.err().println(AuditReport.summary(audit));
        }
    }
}
