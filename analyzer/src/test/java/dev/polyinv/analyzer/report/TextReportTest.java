package dev.polyinv.analyzer.report;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Observed;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Status;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.property.Property;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TextReportTest {
    private static final String LONG =
            IntStream.range(0, 300).mapToObj(k -> "`f" + k + "`").collect(joining(", ", "Nothing writes ", " at all."));

    private static final PropertyResult RESULT = new PropertyResult(
            Property.Kind.BOUNDED,
            "",
            0,
            Arithmetic.JVM,
            new Outcome.Undecided(Status.UNKNOWN, "a cause", OptionalDouble.empty()),
            new Observed(OptionalDouble.empty(), Map.of()),
            Collections.nCopies(50, LONG),
            List.of("a doubt"),
            Duration.ZERO,
            Optional.empty(),
            true);

    @Test
    void warningsComeFirst() {
        List<String> labels = TextReport.PLAIN.details(RESULT).stream()
                .limit(4)
                .map(line -> line.substring(0, Rows.LABEL_WIDTH).strip())
                .toList();
        assertEquals(List.of("warning", "incomplete", "reason", "assumes"), labels);
    }

    @Test
    void longListsAndSentencesAreWholeOnlyWhenVerbose() {
        List<String> plain = TextReport.PLAIN.details(RESULT);
        assertTrue(plain.size() < 30 && plain.stream().allMatch(line -> line.length() < 450));
        assertTrue(plain.get(3).contains("Nothing writes `f0`") && plain.get(3).endsWith("`f299` at all."));
        assertEquals(
                50,
                new TextReport(false, true)
                        .details(RESULT).stream()
                                .filter(line -> line.endsWith(LONG))
                                .count());
    }
}
