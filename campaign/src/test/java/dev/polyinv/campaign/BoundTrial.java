package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.MoreCollectors;
import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Compilers;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** A generated class {@code Filter}, with one bound on {@code T step(T, T)}, which is proved and then run on the JVM. */
final class BoundTrial {
    /** The step method of one object. */
    interface StepMethod {
        double call(double first, double second) throws Exception;
    }

    interface Runs {
        /** The greatest value that the bounded quantity takes. Each call of {@code fresh} makes a new object. */
        double greatest(Callable<StepMethod> fresh) throws Exception;
    }

    private final long seed;
    private final String source;
    private final boolean inFloat;
    private final Path classes;
    private final Path certificates;
    private final Analyzer analyzer;

    /** In the template, T is the type. */
    BoundTrial(long seed, String template, boolean inFloat, Path folder) throws Exception {
        this.seed = seed;
        this.inFloat = inFloat;
        source = template.replaceAll("\\bT\\b", inFloat ? "float" : "double");
        classes = Compilers.compile(Map.of("Filter", source), Toolchain.JAVAC_17, folder);
        certificates = folder.resolve("certificates");
        analyzer = Analyzer.of(List.of(classes)).jobs(1).certificates(certificates);
    }

    /** Asserts that no run passes a proved bound, and that its certificate verifies. Gives what the runs reach, if it is proved. */
    OptionalDouble audit(Duration timeout, Runs runs) throws Exception {
        PropertyResult result = only(analyzer.timeout(timeout).check());
        assertFalse(result.outcome() instanceof Outcome.Crashed, context(result));
        if (!(result.outcome() instanceof Outcome.Proved proof)) {
            return OptionalDouble.empty();
        }
        double reached = greatest(runs);
        assertTrue(
                reached <= proof.bound().orElseThrow(), reached + " passes " + proof.bound() + ", " + context(result));
        PropertyResult again = verify();
        assertEquals(Status.PROVED, again.status(), context(again));
        return OptionalDouble.of(reached);
    }

    /** Whether the stored certificate is of the rule that reports give this name. */
    boolean isProvedBy(String prover) throws Exception {
        return verify().outcome() instanceof Outcome.Proved proof
                && proof.prover().equals(prover);
    }

    /** Asserts that the certificate no longer verifies once its bound is changed to this. */
    void assertRejects(double bound) throws Exception {
        try (Stream<Path> files = Files.list(certificates)) {
            Path file = files.collect(MoreCollectors.onlyElement());
            String lowered = "\"bound\": " + bound + ",";
            Files.writeString(file, Files.readString(file).replaceFirst("\"bound\": [^,]+,", lowered));
        }
        PropertyResult forged = verify();
        assertTrue(
                forged.reason().orElse("").contains("don't imply the bound"), forged.status() + ", " + context(forged));
    }

    private PropertyResult verify() throws Exception {
        return only(analyzer.timeout(Analyzer.DEFAULT_TIMEOUT).verify());
    }

    private double greatest(Runs runs) throws Exception {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            Class<?> filter = loader.loadClass("Filter");
            Class<?> type = inFloat ? float.class : double.class;
            Method step = filter.getMethod("step", type, type);
            return runs.greatest(() -> {
                Object instance = filter.getConstructor().newInstance();
                return (first, second) -> {
                    Object result = inFloat
                            ? step.invoke(instance, (float) first, (float) second)
                            : step.invoke(instance, first, second);
                    return ((Number) result).doubleValue();
                };
            });
        }
    }

    private String context(PropertyResult result) {
        return "seed " + seed + ": " + result.reason().orElse("") + "\n" + source;
    }

    private static PropertyResult only(Report report) {
        return report.properties().collect(MoreCollectors.onlyElement());
    }
}
