package dev.polyinv.benchmarks.audit;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Audit;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Outcome;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
@Command(
        name = "benchmarks/run audit",
        description = "Audits jars from Maven Central, runs each finding's test on the JVM, and prints a table.",
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {"0:each test fails as claimed", "1:some test doesn't", "2:bad usage or input"},
        sortOptions = false)
public final class Main implements Callable<Integer> {
    /** The findings of each jar that are labelled. */
    private static final int FIRST = 5;

    @Parameters(
            paramLabel = "FILE",
            description =
                    "JSON that gives each jar's coordinates the labels of its findings, as benchmarks/audit.json does.")
    private Path file = Path.of("");

    @Option(names = "--only", paramLabel = "REGEX", description = "Keep the jars whose coordinates contain a match.")
    private Pattern only = Pattern.compile("");

    @Option(names = "--jobs", paramLabel = "N", description = "Threads. Default: 2.")
    private int jobs = 2;

    @Option(names = "--keep", paramLabel = "DIR", description = "Leave the tests in DIR.")
    private @Nullable Path keep;

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    private final CommandLine commandLine = new CommandLine(this);

    /** Counts for one jar, or for all. */
    private record Row(int classes, int searched, int findings, int confirmed, int first, int worthFixing) {
        Row plus(Row other) {
            return new Row(
                    classes + other.classes,
                    searched + other.searched,
                    findings + other.findings,
                    confirmed + other.confirmed,
                    first + other.first,
                    worthFixing + other.worthFixing);
        }

        String text(String name) {
            return Stream.of(name, classes, searched, findings, confirmed, worthFixing + " of " + first)
                    .map(String::valueOf)
                    .collect(joining(" | ", "| ", " |"));
        }
    }

    public static void main(String[] arguments) {
        System.exit(new Main().commandLine.execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path folder = keep != null ? keep : Files.createTempDirectory("polyinv-audit");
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

    private int measure(Path folder) throws IOException, InputException, InterruptedException {
        JsonNode labels = new ObjectMapper().readTree(file.toFile());
        List<String> jars = labels.properties().stream()
                .map(Map.Entry::getKey)
                .filter(jar -> only.matcher(jar).find())
                .toList();
        if (jars.isEmpty()) {
            throw new IOException("no jar is selected");
        }
        List<List<Path>> classpaths = MavenJars.fetch(jars, Files.createDirectories(folder));
        PrintWriter out = commandLine.getOut();
        out.println(
                "| jar | classes | searched | findings | tests that fail as claimed | worth fixing, of the first five |");
        out.println("|---|---|---|---|---|---|");
        Row total = new Row(0, 0, 0, 0, 0, 0);
        for (int k = 0; k < jars.size(); k++) {
            Row row = audit(classpaths.get(k), labels.get(jars.get(k)), folder.resolve("jar" + k));
            out.println(row.text(jars.get(k).replaceFirst(".*?:", "").replace(':', ' ')));
            total = total.plus(row);
        }
        out.println(total.text("all"));
        return total.confirmed == total.findings ? 0 : 1;
    }

    private Row audit(List<Path> jars, JsonNode labels, Path folder) throws IOException, InputException {
        Audit audit = Analyzer.of(jars.subList(0, 1))
                .classpath(jars.subList(1, jars.size()))
                .jobs(jobs)
                .audit(Set.of());
        PrintWriter err = commandLine.getErr();
        audit.warnings().forEach(err::println);
        int confirmed = 0;
        int worthFixing = 0;
        for (int k = 0; k < audit.findings().size(); k++) {
            Audit.Finding finding = audit.findings().get(k);
            Outcome.Violated violated =
                    (Outcome.Violated) finding.result().properties().get(0).outcome();
            Optional<String> objection = ReplayCheck.objection(violated.replay(), jars, folder.resolve("finding" + k));
            objection.ifPresent(text -> err.println("the test of " + finding.cause() + " " + text));
            confirmed += objection.isEmpty() ? 1 : 0;
            if (k < FIRST && !labels.has(finding.cause())) {
                err.println("no label: " + finding.cause());
            }
            worthFixing += k < FIRST
                            && labels.path(finding.cause()).path("worthFixing").asBoolean()
                    ? 1
                    : 0;
        }
        int findings = audit.findings().size();
        return new Row(
                audit.coverage().size(),
                audit.classes(Audit.Coverage.SEARCHED).size(),
                findings,
                confirmed,
                Math.min(FIRST, findings),
                worthFixing);
    }
}
