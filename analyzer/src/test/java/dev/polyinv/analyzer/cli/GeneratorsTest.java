package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Subclasses of {@code Random}. Each has a classpath of its own, since one subclass casts doubt on every generator that is passed in. */
class GeneratorsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            violated    | new Biased()
            violated    | this
            unsupported | ThreadLocal.<Random>withInitial(Biased::new).get()
            unsupported | new Random() { protected int next(int bits) { return Integer.MAX_VALUE; } }
            proved      | new Random()
            """)
    void onlyTheGeneratorsOfTheJdkKeepItsPromises(String status, String generator) throws IOException {
        JsonNode property = Run.json("check", Javac.compile(folder, """
                        package demo; import dev.polyinv.*; import java.util.Random;
                        public final class Filter extends Random {
                            static class Biased extends Random { public double nextDouble() { return 5; } }
                            private final Random random = GENERATOR;
                            public double nextDouble() { return 5; }
                            @Invariant("result <= 1") double step() { return random.nextDouble(); }
                        }
                        """.replace("GENERATOR", generator)))
                .property(0);
        assertEquals(status, property.get("status").asText(), property.toString());
    }
}
