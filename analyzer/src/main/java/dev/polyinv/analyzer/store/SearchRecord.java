package dev.polyinv.analyzer.store;

import dev.polyinv.engine.Settings;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;

/**
 * How a certificate was found. No proof depends on this: it only says whether a new search could do better.
 *
 * @param cutShortAfter the timeout in seconds, if it ended a part of the search
 */
public record SearchRecord(
        Settings.Strategy prover,
        Settings.Program program,
        int degree,
        int maxDegree,
        List<String> templates,
        OptionalDouble cutShortAfter) {
    public SearchRecord {
        templates = List.copyOf(templates);
    }

    public static SearchRecord of(Settings settings, List<String> templates) {
        return new SearchRecord(
                settings.prover(),
                settings.program(),
                settings.degree(),
                settings.maxDegree(),
                templates,
                OptionalDouble.empty());
    }

    /** This search, if the timeout ended a part of it. */
    public SearchRecord cutShortBy(Duration timeout) {
        return ending(OptionalDouble.of(seconds(timeout)));
    }

    /** Whether the wanted search, with this timeout, would find nothing better than this one did. */
    public boolean standsFor(SearchRecord wanted, Duration timeout) {
        return ending(OptionalDouble.empty()).equals(wanted)
                && seconds(timeout) <= cutShortAfter.orElse(Double.POSITIVE_INFINITY);
    }

    private SearchRecord ending(OptionalDouble after) {
        return new SearchRecord(prover, program, degree, maxDegree, templates, after);
    }

    private static double seconds(Duration time) {
        return time.toMillis() / 1e3;
    }
}
