package dev.polyinv.benchmarks.peers;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.export.SdpExport.NoProgramException;
import dev.polyinv.engine.sos.TooManyMonomialsException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
@Command(
        name = "benchmarks/run peers",
        description = "Times one SDP solve beside CSDP and SDPA, which must be on the PATH.",
        sortOptions = false)
public final class Main implements Callable<Integer> {
    @Parameters(arity = "1..*", paramLabel = "SELECTOR", description = "Annotated methods, as for --only.")
    private List<String> selectors = new ArrayList<>();

    @Option(names = "--classes", paramLabel = "PATH", description = "Where they are. Default: ${DEFAULT-VALUE}.")
    private Path classes = Path.of("testprograms", "target", "classes");

    @Option(names = "--property", paramLabel = "N", description = "Which property of each. Default: the first.")
    private int property = 1;

    @Option(names = "--degree", split = ",", paramLabel = "N", defaultValue = "6", description = "Default: 6.")
    private List<Integer> degrees = new ArrayList<>();

    @Option(names = "--program", paramLabel = "local|global", description = "Default: local.")
    private Settings.Program program = Settings.Program.LOCAL;

    @Option(
            names = "--solvers",
            split = ",",
            paramLabel = "NAME",
            defaultValue = "polyinv,csdp,sdpa",
            description = "Default: ${DEFAULT-VALUE}.")
    private List<Solver> solvers = new ArrayList<>();

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "For each run. Default: 600.")
    private int timeout = 600;

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    private final CommandLine commandLine = new CommandLine(this).setCaseInsensitiveEnumValuesAllowed(true);

    public static void main(String[] arguments) {
        System.exit(new Main().commandLine.execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("polyinv-peers");
        try {
            PeerComparison comparison =
                    new PeerComparison(solvers, Duration.ofSeconds(timeout), folder, commandLine.getOut());
            for (String selector : selectors) {
                for (int degree : degrees) {
                    comparison.compare(new SolverCase(classes, selector, property, program, degree));
                }
            }
            return CommandLine.ExitCode.OK;
        } catch (InputException | NoProgramException | TooManyMonomialsException | IllegalArgumentException e) {
            commandLine.getErr().println(e.getMessage());
            return CommandLine.ExitCode.USAGE;
        } finally {
            MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }
}
