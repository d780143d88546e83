package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.report.ScanReport;
import dev.polyinv.analyzer.spec.StarterSpec;
import dev.polyinv.frontend.annotation.SelectionException;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.classes.UnreadableInputException;
import dev.polyinv.frontend.scan.Scan;
import dev.polyinv.frontend.scan.Scanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "scan",
        description = "Lists the methods that could be analysed, annotated or not, and why other numeric loops can't.",
        exitCodeList = {"0:the scan is complete", "2:bad usage or unreadable input", "3:internal error"},
        footer = {"  polyinv scan library.jar", "  polyinv scan library.jar --format spec --output polyinv.yaml"})
final class ScanCommand implements Callable<Integer> {
    enum Format {
        TEXT,
        JSON,
        SPEC
    }

    @Mixin
    final InputOptions input = new InputOptions();

    @Option(
            names = "--only",
            paramLabel = "SELECTOR",
            description = "Select methods or classes. Up to 100 numeric methods are each tried.")
    List<String> only = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "text|json|spec",
            description = "Default text. spec is a starter file for check --spec.")
    Format format = Format.TEXT;

    @Mixin
    final OutputOptions output = new OutputOptions();

    private final Terminal terminal;

    ScanCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InputException, IOException {
        output.requireWritable(input.paths);
        try (ClassRepository classes = ClassRepository.open(input.paths, input.libraries())) {
            Scan scan;
            try (ProgressLine progress = new ProgressLine(terminal, output.verbose).start()) {
                scan = Scanner.scan(classes, only, progress::show);
            }
            terminal.remark(classes.warnings(), classes.damaged());
            write(scan);
            if (scan.counts().containsKey(Scanner.INTERNAL_ERROR)) {
                return Exit.INTERNAL_ERROR;
            }
            return classes.damaged().isEmpty() ? Exit.SUCCESS : Exit.BAD_INPUT;
        } catch (UnreadableInputException | SelectionException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
    }

    private void write(Scan scan) throws InputException, IOException {
        if (format == Format.SPEC && scan.candidates().isEmpty()) {
            throw new InputException("no method can be analysed, so there is no spec to write. A plain scan says why.");
        }
        output.write(
                terminal,
                switch (format) {
                    case TEXT -> out -> ScanReport.writeText(scan, output.verbose, out);
                    case JSON -> out -> ScanReport.writeJson(scan, out);
                    case SPEC -> out -> StarterSpec.write(scan.candidates(), out);
                });
    }
}
