package dev.polyinv.analyzer.cli;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each suggested assumption is pasted in where a member has {@code @Here}, and must then give a proof. */
class RemediesTest {
    private static final Pattern SUGGESTION = Pattern.compile("@Assume\\(\"[^\"]*\"\\)");
    private static final String BOUND = "@Invariant(bound = \"abs(y)\") ";

    @TempDir
    Path folder;

    static Stream<Arguments> cases() {
        String step = "@Here " + BOUND + "public void step";
        return Stream.of(
                arguments("-1 <= u <= 1", step + "(double u) { y = 0.5 * y + u; }"),
                arguments("5 <= u <= 10", "@Assume(\"u >= 5\") " + step + "(double u) { y = 0.5 * y + u; }"),
                arguments("-6 <= u <= -3", step + "(double u) { if (u < -3) y = 0.5 * y + u; }"),
                arguments("0 <= u <= 1", step + "(double u) { if (u > 0) y = 0.5 * y + u; }"),
                arguments("20 <= u <= 30", step + "(double u) { if (u < 20 || u > 30) return; y = 0.5 * y + u; }"),
                arguments("-10 <= u <= 10", step + "(double u) { if (u > 5 || u < -5) y = 0.5 * y + u; }"),
                arguments(
                        "<= v <=",
                        "@Assume(\"u >= v + 10\") " + step + "(double u, double v) { y = 0.5 * y + u + v; }"),
                arguments("-1 <= in[] <= 1", step + "(double[] in) { for (double u : in) y = 0.5 * y + u; }"),
                arguments("-1 <= in[0] <= 1", step + "(double[] in) { y = 0.5 * y + in[0] + in[1]; }"),
                arguments(
                        "sensor() <= 4",
                        "@Assume(\"result >= 2\") static native double sensor(); " + step
                                + "() { y = 0.5 * y + sensor() + sensor(); }"),
                arguments(
                        "-1 <= gain <= 1\") on the constructor of `Filter`",
                        "private final double g; @Here public Filter(double gain) { g = gain; } " + BOUND
                                + "public void step() { y = 0.5 * y + g; }"));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theSuggestedAssumptionsGiveAProofOfCodeThatStillRuns(String expected, String members) throws IOException {
        JsonNode refused = check(members, "").exits(1).property(0);
        String reason = refused.path("reason").asText();
        assertEquals("unsupported", refused.get("status").asText(), reason);
        assertTrue(reason.contains(expected) && reason.contains("(line 2)"), reason);

        String suggested =
                SUGGESTION.matcher(reason).results().map(MatchResult::group).collect(joining(" "));
        assertTrue(
                check(members, suggested).exits(0).property(0).get("observed").asDouble() > 0, reason);
    }

    private Run check(String members, String assumptions) throws IOException {
        return Run.json("check", Javac.filter(folder, "private double y; " + members.replace("@Here", assumptions)));
    }
}
