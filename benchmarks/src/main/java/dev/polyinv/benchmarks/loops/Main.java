package dev.polyinv.benchmarks.loops;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.engine.Settings;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.NumberType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
@Command(
        name = "benchmarks/run loops",
        description = "Writes loops as Java, has the analyzer bound them, and checks its ranges against real runs.",
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {"0:no answer is known to be wrong", "1:some answer is wrong", "2:bad usage or input"},
        sortOptions = false)
public final class Main implements Callable<Integer> {
    @Parameters(arity = "1..*", paramLabel = "LOOPS", description = "A JSON file, or one of " + Families.NAMES + ".")
    private List<String> sources = new ArrayList<>();

    @Option(names = "--only", paramLabel = "REGEX", description = "Keep the loops whose names contain a match.")
    private Pattern only = Pattern.compile("");

    @Option(names = "--type", paramLabel = "double|float", description = "Default: both.")
    private @Nullable NumberType type;

    @Option(names = "--prover", paramLabel = "auto|sos|affine|cells", description = "Default: auto.")
    private Settings.Strategy prover = Settings.Strategy.AUTO;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "For each loop. Default: 60.")
    private int timeout = 60;

    @Option(names = "--jobs", paramLabel = "N", description = "Threads. Default: 1, so that times are each loop's own.")
    private int jobs = 1;

    @Option(names = "--keep", paramLabel = "DIR", description = "Leave the sources and classes in DIR/classes.")
    private @Nullable Path keep;

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    private final CommandLine commandLine = new CommandLine(this).setCaseInsensitiveEnumValuesAllowed(true);

    public static void main(String[] arguments) {
        System.exit(new Main().commandLine().execute(arguments));
    }

    CommandLine commandLine() {
        return commandLine;
    }

    @Override
    public Integer call() throws IOException {
        Path folder = keep != null ? keep : Files.createTempDirectory("polyinv-loops");
        try {
            return measure(folder);
        } catch (IOException | InputException | IllegalArgumentException e) {
            commandLine.getErr().println(e.getMessage());
            return CommandLine.ExitCode.USAGE;
        } finally {
            if (keep == null) {
                MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
            }
        }
    }

    private int measure(Path folder) throws IOException, InputException {
        List<LoopEquations> loops = new ArrayList<>();
        for (String source : sources) {
            Optional<List<LoopEquations>> family = Families.named(source);
            loops.addAll(family.isPresent() ? family.get() : LoopFile.read(Path.of(source)));
        }
        loops.removeIf(loop -> !only.matcher(loop.name()).find());
        if (loops.isEmpty()) {
            throw new IOException("no loop is selected");
        }
        Settings settings = new Settings(Arithmetic.JVM, prover, Settings.Program.LOCAL, 0, 0);
        List<NumberType> types = type != null ? List.of(type) : List.of(NumberType.DOUBLE, NumberType.FLOAT);
        Table table = new Table(commandLine.getOut());
        table.header();
        List<Measurement> all =
                new Benchmark(folder, settings, Duration.ofSeconds(timeout), jobs).run(loops, types, table::row);
        table.summary(all);
        return all.stream().allMatch(each -> each.faults().isEmpty()) ? 0 : 1;
    }
}
