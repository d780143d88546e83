package dev.polyinv.benchmarks.loops;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Listener;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.engine.Settings;
import dev.polyinv.model.NumberType;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Compiles loops in a folder, and has the analyzer bound them in one run. */
record Benchmark(Path folder, Settings settings, Duration timeout, int jobs) {

    /** Tells the consumer of each measurement as it is made. */
    List<Measurement> run(List<LoopEquations> loops, List<NumberType> types, Consumer<Measurement> consumer)
            throws IOException, InputException {
        Map<String, LoopProgram> programs = new LinkedHashMap<>();
        for (LoopEquations loop : loops) {
            for (NumberType type : types) {
                // The number keeps the analyzer's order, which is by name, the same as the file's.
                String name = String.format(
                        Locale.ROOT,
                        "Loop%05d_%s_%s",
                        programs.size(),
                        loop.name().replaceAll("\\W", "_"),
                        type);
                programs.put(name, new LoopProgram(loop, type, name));
            }
        }
        Workshop workshop = new Workshop(folder);
        workshop.compile(List.copyOf(programs.values()));
        List<Measurement> measurements = new ArrayList<>();
        try (URLClassLoader loader = workshop.loader()) {
            Listener listener = new Listener() {
                @Override
                public void finished(MethodResult method) {
                    String className = method.name().substring(0, method.name().indexOf('#'));
                    LoopProgram program = Objects.requireNonNull(programs.get(className));
                    Measurement measurement =
                            new Measurement(program, method.properties().get(0), RealRuns.reach(program, loader));
                    measurements.add(measurement);
                    consumer.accept(measurement);
                }
            };
            Analyzer.of(List.of(workshop.classes()))
                    .include(List.copyOf(programs.keySet()))
                    .settings(settings)
                    .timeout(timeout)
                    .jobs(jobs)
                    .listener(listener)
                    .check();
        }
        return measurements;
    }
}
