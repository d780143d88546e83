package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.campaign.generate.Dice;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Compilers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A damaged certificate is refused with a reason, or still proves a true bound. */
@ExtendWith(Counts.Resolver.class)
class CertificateFuzzTest {
    /** Each method needs another proof rule, and starts at a point where its objective is 1 or more. */
    private static final String SOURCE = """
            import dev.polyinv.*;
            public class Sample {
              @Assume("-1 <= result <= 1") static native double sensor();
              @Assume("-1 <= x <= 1") @Invariant(bound = "abs(x)")
              static void linear(double x) {
                double y = 0;
                while (true) { double next = 1.2 * x - 0.6 * y + 0.1 * sensor(); y = x; x = next; }
              }
              @Assume("0 <= x <= 1 && 0 <= y <= 1") @Invariant(bound = "x + y", degree = 2)
              static void sublevel(double x, double y) {
                while (true) { double next = 0.6 * x - 0.6 * y; y = 0.6 * x + 0.5 * y; x = next; }
              }
              @Assume("0.9 <= x <= 1 && 0 <= y <= 0.1") @Invariant(bound = "x^2 + y^2")
              static void nonlinear(double x, double y) {
                while (true) { double next = 0.7 * x - 0.6 * y * y; y = 0.9 * x * x + 0.5 * y; x = next; }
              }
            }""";

    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE]-?\\d+)?");
    private static final List<String> NUMBERS = List.of(
            "0", "-1", "1", "0.5", "99", "2147483647", "1e308", "1e-320", "1e999", "null", "\"NaN\"", "[]", "{}");
    private static final List<String> FRAGMENTS =
            List.of("[", "]", "{", "}", ",", "\"", "null", "-", "e9", "/0", "[],");

    @Test
    void noDamageCrashesTheCheckerOrProvesAFalseBound(@TempDir Path folder, Counts counts)
            throws IOException, InputException {
        Path store = folder.resolve("certificates");
        List<Path> classes = List.of(Compilers.compile(Map.of("Sample", SOURCE), Toolchain.JAVAC_17, folder));
        Report sound = Analyzer.of(classes).certificates(store).jobs(1).check();
        assertEquals(3, sound.count(Status.PROVED), sound::toString);
        List<Double> reached = sound.properties()
                .map(each -> each.observed().value().orElseThrow())
                .toList();
        Map<Path, String> originals = read(store);

        Cores.map(Size.seeds(Size.SEED, Size.FUZZ / 3), seed -> {
            Path damaged = Files.createDirectory(folder.resolve("seed" + seed));
            for (Map.Entry<Path, String> original : originals.entrySet()) {
                Files.writeString(
                        damaged.resolve(original.getKey().getFileName()), damage(original.getValue(), new Dice(seed)));
            }
            List<PropertyResult> results = Analyzer.of(classes)
                    .certificates(damaged)
                    .jobs(1)
                    .timeout(Duration.ofSeconds(5))
                    .verify()
                    .properties()
                    .toList();
            for (int k = 0; k < results.size(); k++) {
                if (results.get(k).outcome() instanceof Outcome.Crashed crash) {
                    throw new AssertionError("seed " + seed, crash.cause());
                }
                assertTrue(results.get(k).bound().orElse(Double.MAX_VALUE) >= reached.get(k), "seed " + seed);
            }
            counts.add("damaged certificates", results.size());
            counts.add(
                    "damaged certificates refused",
                    results.stream().filter(each -> each.reason().isPresent()).count());
            MoreFiles.deleteRecursively(damaged, RecursiveDeleteOption.ALLOW_INSECURE);
            return seed;
        });
        assertTrue(counts.of("damaged certificates refused") > 0);
    }

    /** Mostly in the facts, which come last: the checker is what must stand up to them. */
    private static String damage(String json, Dice dice) {
        int from = dice.chance(0.8) ? json.indexOf("\"facts\"") : 0;
        if (dice.chance(0.3)) {
            return json.substring(0, from) + Damage.of(json.substring(from), FRAGMENTS, dice);
        }
        MatchResult number = dice.pick(
                NUMBER.matcher(json).region(from, json.length()).results().toList());
        return json.substring(0, number.start()) + dice.pick(NUMBERS) + json.substring(number.end());
    }

    private static Map<Path, String> read(Path store) throws IOException {
        Map<Path, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(store)) {
            for (Path file : files.toList()) {
                contents.put(file, Files.readString(file));
            }
        }
        return contents;
    }
}
