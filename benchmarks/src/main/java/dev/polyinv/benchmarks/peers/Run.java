package dev.polyinv.benchmarks.peers;

import com.google.common.primitives.Doubles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * A process that has ended, or was ended at the timeout.
 *
 * @param peakBytes its largest resident size, or 0 on a system with no {@code /proc}
 */
record Run(String output, double seconds, long peakBytes, boolean finished) {
    private static final int POLL_MILLISECONDS = 10;
    private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

    static Run of(List<String> command, Map<String, String> environment, Path folder, Duration timeout)
            throws IOException, InterruptedException {
        Path log = folder.resolve("output.txt");
        long start = System.nanoTime();
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        builder.environment().put("OPENBLAS_VERBOSE", "2");
        Process process = builder.start();
        try {
            long peak = 0;
            boolean finished = false;
            while (!finished && System.nanoTime() - start < timeout.toNanos()) {
                peak = Math.max(peak, peakBytes(process));
                finished = process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
            }
            return new Run(Files.readString(log), (System.nanoTime() - start) / 1e9, peak, finished);
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    private static long peakBytes(Process process) {
        try {
            String status = Files.readString(Path.of("/proc", Long.toString(process.pid()), "status"));
            return last(PEAK, status)
                    .map(kilobytes -> 1024 * Long.parseLong(kilobytes))
                    .orElse(0L);
        } catch (IOException ended) {
            return 0;
        }
    }

    /** The kernels that OpenBLAS chose, if the process loaded it. */
    Optional<String> kernel() {
        return text("^Core: (\\S+)");
    }

    /** The first group of the expression's last match in the output. */
    Optional<String> text(String expression) {
        return last(Pattern.compile(expression, Pattern.MULTILINE), output);
    }

    OptionalDouble number(String expression) {
        return text(expression).stream()
                .map(Doubles::tryParse)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .findAny();
    }

    private static Optional<String> last(Pattern pattern, String text) {
        return pattern.matcher(text).results().map(match -> match.group(1)).reduce((earlier, later) -> later);
    }
}
