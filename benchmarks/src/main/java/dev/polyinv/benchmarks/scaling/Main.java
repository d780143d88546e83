package dev.polyinv.benchmarks.scaling;

import com.google.common.base.Stopwatch;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Audit;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Status;
import dev.polyinv.frontend.annotation.SelectionException;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.classes.UnreadableInputException;
import dev.polyinv.frontend.scan.Scanner;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The command line. */
@Command(
        name = "benchmarks/run scaling",
        description = "Times scan and audit on a library, on ten times its classes, and on ten times its methods.")
public final class Main implements Callable<Integer> {
    private static final int FACTOR = 10;

    @Option(names = "--classes", paramLabel = "N", description = "In the smallest library. Default: 20.")
    private int classes = 20;

    @Option(names = "--methods", paramLabel = "N", description = "In each of its classes. Default: 6.")
    private int methods = 6;

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    private final CommandLine commandLine = new CommandLine(this);

    public static void main(String[] arguments) {
        System.exit(new Main().commandLine.execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        if (classes < 1 || methods < 1) {
            throw new ParameterException(commandLine, "--classes and --methods must be at least 1");
        }
        PrintWriter out = commandLine.getOut();
        Path folder = Files.createTempDirectory("polyinv-scaling");
        try {
            SyntheticLibrary smallest = new SyntheticLibrary(classes, methods);
            row(smallest, folder); // For the JIT.
            out.println("| classes | methods in each | scan, s | audit, s | classes searched | proved |");
            out.println("|---|---|---|---|---|---|");
            for (SyntheticLibrary library : List.of(
                    smallest,
                    new SyntheticLibrary(FACTOR * classes, methods),
                    new SyntheticLibrary(classes, FACTOR * methods))) {
                out.println(row(library, folder));
            }
            return CommandLine.ExitCode.OK;
        } finally {
            MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    private static String row(SyntheticLibrary library, Path folder)
            throws IOException, InputException, SelectionException, UnreadableInputException {
        List<Path> input = List.of(library.compile(folder));
        Stopwatch scan = Stopwatch.createStarted();
        try (ClassRepository repository = ClassRepository.open(input, List.of())) {
            Scanner.scan(repository, List.of(), method -> {});
        }
        scan.stop();
        Audit audit = Analyzer.of(input).jobs(1).audit(Set.of());
        return String.format(
                Locale.ROOT,
                "| %d | %d | %.2f | %.2f | %d | %d |",
                library.classes(),
                library.methods(),
                scan.elapsed().toMillis() / 1e3,
                audit.time().toMillis() / 1e3,
                audit.classes(Audit.Coverage.SEARCHED).size(),
                audit.report().count(Status.PROVED));
    }
}
