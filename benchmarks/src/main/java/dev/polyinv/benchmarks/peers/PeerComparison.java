package dev.polyinv.benchmarks.peers;

import com.google.errorprone.annotations.FormatMethod;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.engine.export.SdpExport.NoProgramException;
import dev.polyinv.engine.sos.SdpaFormat;
import dev.polyinv.engine.sos.Size;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosSolver;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** Gives one case after another to each solver, and prints a line for each run. */
final class PeerComparison {
    private static final String ROW = "  %-8s %9s %10s %10s %14s  %-16s %-11s %s";

    private final List<Solver> solvers;
    private final Duration timeout;
    private final Path folder;
    private final PrintWriter out;
    private final double dgemm;

    PeerComparison(List<Solver> solvers, Duration timeout, Path folder, PrintWriter out) {
        this.solvers = solvers;
        this.timeout = timeout;
        this.folder = folder;
        this.out = out;
        this.dgemm = Dgemm.speed();
        line(
                "dgemm reaches %.1f GFLOP/s on %d cores",
                dgemm / 1e9, Runtime.getRuntime().availableProcessors());
        line(ROW, "solver", "time", "memory", "iterations", "objective", "status", "kernel", "");
    }

    void compare(SolverCase solved) throws InputException, NoProgramException, IOException, InterruptedException {
        SosProgram program = solved.build();
        Size size = new SosSolver().size(program);
        line(
                "%s, degree %d: %d variables, Gram order %d, %d equations, largest Schur block %d,"
                        + " %.2g operations an iteration, %d MB",
                solved.selector(),
                solved.degree(),
                size.variables(),
                size.order(),
                size.equations(),
                size.largestBlock(),
                size.operations(),
                Math.round(size.bytes() / 1e6));
        Path exported = folder.resolve("program.dat-s");
        if (solvers.stream().anyMatch(solver -> solver != Solver.POLYINV)) {
            try (Writer writer = Files.newBufferedWriter(exported)) {
                new SdpaFormat(program).write(writer);
            }
        }
        for (Solver solver : solvers) {
            try {
                print(solver, Run.of(solver.command(solved, exported), solver.environment(), folder, timeout), size);
            } catch (IOException notStarted) {
                line("  %-8s %s", name(solver), "could not be started: is it installed?");
            }
        }
    }

    private void print(Solver solver, Run run, Size size) {
        line(
                ROW,
                name(solver),
                format("%.2f s", OptionalDouble.of(solver.seconds(run))),
                (run.peakBytes() >> 20) + " MiB",
                format("%.0f", solver.iterations(run)),
                format("%.7g", solver.objective(run)),
                solver.status(run),
                run.kernel().orElse("-"),
                solver == Solver.POLYINV ? speed(run, size) : "");
    }

    private String speed(Run run, Size size) {
        OptionalDouble again = run.number("^again seconds: (\\S+)");
        double rate = size.operations()
                * Solver.POLYINV.iterations(run).orElse(0)
                / again.orElse(Solver.POLYINV.seconds(run));
        return (again.isPresent() ? format("again: %.2f s, ", again) : "")
                + String.format(Locale.ROOT, "%.1f GFLOP/s, %.0f%% of dgemm", rate / 1e9, 100 * rate / dgemm);
    }

    private static String name(Solver solver) {
        return solver.name().toLowerCase(Locale.ROOT);
    }

    private static String format(String format, OptionalDouble value) {
        return value.isPresent() ? String.format(Locale.ROOT, format, value.getAsDouble()) : "-";
    }

    @FormatMethod
    private void line(String format, Object... arguments) {
        out.println(String.format(Locale.ROOT, format, arguments).stripTrailing());
        out.flush();
    }
}
