package dev.polyinv.benchmarks.peers;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/** How to start each solver, with its default parameters and every core, and how to read what it prints. */
enum Solver {
    POLYINV("^status: (\\S+)", "^iterations: (\\d+)", "^objective: (\\S+)"),
    CSDP("^((?:Partial )?Success|Failure)", "^Iter: *(\\d+)", "^Primal objective value: (\\S+)"),
    SDPA("^phase.value *= (\\S+)", "^ *Iteration = (\\d+)", "^objValDual *= (\\S+)");

    private final String status;
    private final String iterations;
    private final String objective;

    Solver(String status, String iterations, String objective) {
        this.status = status;
        this.iterations = iterations;
        this.objective = objective;
    }

    List<String> command(SolverCase solved, Path exported) {
        String cores = Integer.toString(Runtime.getRuntime().availableProcessors());
        return switch (this) {
            case POLYINV -> ownProcess(solved);
            case CSDP -> List.of("csdp", exported.toString());
            case SDPA -> List.of("sdpa", "-ds", exported.toString(), "-o", exported + ".out", "-numThreads", cores);
        };
    }

    /** Ours is what the launcher sets. */
    Map<String, String> environment() {
        return this == POLYINV ? Map.of("OPENBLAS_NUM_THREADS", "1") : Map.of();
    }

    private static List<String> ownProcess(SolverCase solved) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + Runtime.getRuntime().maxMemory(),
                "-XX:+UseSerialGC", // As the launcher does.
                "-cp",
                System.getProperty("java.class.path"),
                OwnSolve.class.getName()));
        command.addAll(solved.toArguments());
        return command;
    }

    /** Our time leaves out the bytecode's extraction, as the others' leaves out the export. */
    double seconds(Run run) {
        return this == POLYINV ? run.number("^first seconds: (\\S+)").orElse(run.seconds()) : run.seconds();
    }

    String status(Run run) {
        return run.finished() ? run.text(status).orElse("crashed").toLowerCase(Locale.ROOT) : "timeout";
    }

    OptionalDouble iterations(Run run) {
        return run.number(iterations);
    }

    /** The program's minimum. The exported problem is a maximisation, so the other solvers print minus that. */
    OptionalDouble objective(Run run) {
        return run.number(objective).stream()
                .map(value -> this == POLYINV ? value : -value)
                .findAny();
    }
}
