package dev.polyinv.analyzer.cli;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Throwables;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Job;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.report.MissingSystem;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.export.SdpExport;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.work.Work;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        description =
                "Writes the semidefinite program of one property in SDPA's sparse format. The default degree is 4.",
        exitCodeList = {
            "0:the program is written",
            "1:the property has no such program",
            "2:bad usage or unreadable input",
            "3:internal error"
        },
        footer = {"  polyinv export app.jar --only 'demo.Filter#step' --degree 4 -o step.dat-s", "  csdp step.dat-s"})
final class ExportCommand implements Callable<Integer> {
    private record Found(Job job, Extraction extraction) {}

    @Mixin
    final SelectionOptions selection = new SelectionOptions();

    @Option(names = "--property", paramLabel = "N", description = "Which of the selected properties, from 1.")
    @Nullable
    Integer property;

    @Mixin
    final ProgramOptions program = new ProgramOptions();

    @Option(names = "--arithmetic", paramLabel = "jvm|real", description = "Default jvm.")
    Arithmetic arithmetic = Arithmetic.JVM;

    @Mixin
    final OutputOptions output = new OutputOptions();

    private final Terminal terminal;

    ExportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InputException, IOException {
        output.requireWritable(selection.files());
        List<Found> found = new ArrayList<>();
        Report remarks = selection.analyzer().extract((job, extraction) -> found.add(new Found(job, extraction)));
        terminal.remark(remarks.warnings(), remarks.errors());
        Found chosen = choose(found);
        if (!(chosen.extraction instanceof Extraction.Extracted model)) {
            terminal.error(MissingSystem.of(chosen.extraction).orElseThrow().text());
            return Exit.of(chosen.extraction);
        }
        int degree =
                program.degree() > 0 ? program.degree() : chosen.job.claim().degree();
        Settings settings = new Settings(arithmetic, Settings.Strategy.SOS, program.program(), degree, 0);
        try {
            output.write(terminal, out -> export(model, settings, out));
        } catch (IOException e) {
            if (!(Throwables.getRootCause(e) instanceof SdpExport.NoProgramException none)) {
                throw e;
            }
            terminal.error(String.valueOf(none.getMessage()));
            return Exit.NOT_PROVED;
        }
        return Exit.of(remarks);
    }

    /** The text may be far larger than the heap, so it is written as it is made. */
    private void export(Extraction.Extracted model, Settings settings, Writer out) throws IOException {
        try {
            SdpExport.write(model.system(), model.property(), settings, Work.unlimited(), out)
                    .ifPresent(terminal::warning);
        } catch (SdpExport.NoProgramException e) {
            throw new IOException(e);
        }
    }

    private Found choose(List<Found> found) throws InputException {
        int number = property != null ? property : found.size() == 1 ? 1 : 0;
        if (number < 1 || number > found.size()) {
            throw new InputException("export takes one property. Choose it with --only or --property N:"
                    + IntStream.range(0, found.size())
                            .mapToObj(k -> "\n" + (k + 1) + "  " + describe(found.get(k).job))
                            .collect(joining()));
        }
        return found.get(number - 1);
    }

    private static String describe(Job job) {
        return job.subject().name() + ": " + PropertyResult.title(job.claim());
    }
}
