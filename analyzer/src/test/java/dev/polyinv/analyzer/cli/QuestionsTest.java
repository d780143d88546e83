package dev.polyinv.analyzer.cli;

import static dev.polyinv.analyzer.cli.Run.json;
import static dev.polyinv.analyzer.cli.Run.polyinv;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each question goes through certificates and every report. */
class QuestionsTest {
    private static Path classes;

    @BeforeAll
    static void compile(@TempDir Path folder) throws IOException {
        classes = Javac.filter(folder, """
                @Assume("0 <= y <= 1") @Invariant(settles = "y <= 0.01") @Invariant(bound = "y", after = 3)
                @Invariant(bound = "y", after = 4) @Invariant(error = "y") @dev.polyinv.Safe
                static void halve(double y) { while (true) y = 0.5 * y; }
                private int calls;
                public void count() { calls++; }
                """);
    }

    @Test
    void storedAnswersVerifyAndAreReportedInEveryFormat(@TempDir Path store) {
        JsonNode found =
                json("check", classes, "--certificates", store).exits(0).tree();
        JsonNode verified =
                json("verify", classes, "--certificates", store).exits(0).tree();
        assertEquals(List.of("settles", "bound", "bound", "error", "safe"), verified.findValuesAsText("kind"));
        assertEquals(found.findValues("bound"), verified.findValues("bound"));
        assertEquals(7, verified.findValues("bound").get(0).asInt());
        assertEquals(0.0625, verified.findValues("bound").get(2).asDouble(), 1e-5);
        assertEquals(List.of("3", "4"), verified.findValuesAsText("after"));
        for (String format : List.of("text", "html", "junit")) {
            String report = polyinv("verify", classes, "--certificates", store, "--format", format)
                    .exits(0)
                    .out();
            assertTrue(report.contains("from step 3 on") && report.contains("rounding error of y"), format + report);
        }
        polyinv("verify", classes, "--certificates", store, "--within", 9, "--format", "sarif")
                .exits(1)
                .prints("from step 3 to 9");
        polyinv("show", classes).exits(0).prints("settling step of y <= 0.01");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --safe --within 1e6                          | proved   | ''
            --safe --allow wrap                          | proved   | ''
            --invariant calls<=1000 --within 1_000       | proved   | ''
            --invariant calls<=999 --within 1_000        | violated | ''
            --safe --allow warp                          | invalid  | Did you mean `wrap`?
            --bound calls --after 5 --within 4           | invalid  | above `within`
            --bound calls --within -1                    | invalid  | steps count from 0
            --settles calls>=1 --after 5                 | invalid  | Leave out `after`
            --bound calls --assume old(calls)<=1         | invalid  | nothing comes before the start
            """)
    void flagsAskAsAnnotationsDo(String flags, String status, String reason) {
        JsonNode property = json((Object[])
                        ("check\n" + classes + "\n--only\ndemo.Filter#count\n" + flags.replace(' ', '\n')).split("\n"))
                .property(0);
        assertEquals(status, property.get("status").asText(), property::toString);
        assertTrue(property.path("reason").asText().contains(reason), property::toString);
    }
}
