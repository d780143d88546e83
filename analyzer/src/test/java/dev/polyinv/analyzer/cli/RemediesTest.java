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
                        "-1 <= sensor() <= 1",
                        "static native double sensor(); " + step + "() { y = 0.5 * y + sensor(); }"),
                arguments(
                        "-1 <= result[0] <= 1\") on `frame()`",
                        "@Here @Assume(\"result.length > 0\") static native double[] frame(); " + BOUND
                                + "public void step() { y = 0.5 * frame()[0]; }"),
                arguments(
                        "-1 <= adc.read() <= 1",
                        "interface Adc { double read(); } " + step + "(Adc adc) { y = 0.5 * y + adc.read(); }"),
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
        String reason = advice(refused);
        // No run gives a value to a call that no assumption describes.
        assertEquals(
                reason.contains("has no code") ? "unsupported" : "violated",
                refused.get("status").asText(),
                reason);
        assertTrue(reason.contains(expected) && reason.contains("(line 2)"), reason);

        String suggested =
                SUGGESTION.matcher(reason).results().map(MatchResult::group).collect(joining(" "));
        assertTrue(
                check(members, suggested).exits(0).property(0).get("observed").asDouble() > 0, reason);
    }

    /** Each row is what a reason advises, the code that gets it, and the change that follows it. */
    static Stream<Arguments> rewrites() {
        String step = "@Invariant(\"abs(y) <= 9\") public void step";
        return Stream.of(
                arguments(
                        "Limit the value by a test",
                        step + "() { double v = Double.parseDouble(System.getenv(\"V\")); y = v; }",
                        "y = v;",
                        "v = v >= -1 && v <= 1 ? v : -1; y = v;"),
                arguments(
                        "Hand out a copy",
                        "@Invariant(\"b <= 9\") static final class Part { private double b; private final double[] a = {1}; double[] a() { return a; } void step() { b = a[0]; } }",
                        "return a;",
                        "return a.clone();"),
                arguments(
                        "pass it a copy",
                        "private final double[] a = {1}; static native void log(double[] a); " + step
                                + "() { log(a); y = a[0]; }",
                        "log(a);",
                        "log(a.clone());"),
                arguments(
                        "Assume the range that it has",
                        "static final double GAIN = Double.parseDouble(System.getenv(\"V\")); " + step
                                + "() { y = GAIN; }",
                        "@Invariant",
                        "@Assume(\"abs(GAIN) <= 1\") @Invariant"),
                arguments(
                        "Copy the elements in a loop",
                        "private final double[] a = {1, 2}, b = {3, 4}; @Assume(\"0 <= n <= 2\") " + step
                                + "(int n) { System.arraycopy(a, 0, b, 0, n); y = b[0]; }",
                        "System.arraycopy(a, 0, b, 0, n);",
                        "for (int i = 0; i < n; i++) b[i] = a[i];"),
                arguments(
                        "Write the recursion as a loop",
                        "void decay(int n) { if (n > 0) { y = 0.5 * y + 1; decay(n - 1); } } " + step
                                + "(int n) { decay(n); }",
                        "if (n > 0) { y = 0.5 * y + 1; decay(n - 1); }",
                        "for (; n > 0; n--) y = 0.5 * y + 1;"));
    }

    @ParameterizedTest
    @MethodSource("rewrites")
    void theAdvisedChangeGivesAProof(String advice, String members, String before, String after) throws IOException {
        JsonNode refused = check(members, "").exits(1).property(0);
        assertTrue(advice(refused).contains(advice), refused.toString());
        check(members.replace(before, after), "").exits(0);
    }

    /** Where a run breaks the property, what stands in the way of a proof is a warning. */
    private static String advice(JsonNode property) {
        JsonNode warnings = property.path("warnings");
        return property.path("reason").asText(warnings.path(warnings.size() - 1).asText());
    }

    private Run check(String members, String assumptions) throws IOException {
        return Run.json("check", Javac.filter(folder, "private double y; " + members.replace("@Here", assumptions)));
    }
}
