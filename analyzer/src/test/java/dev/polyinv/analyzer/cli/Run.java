package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.stream.Stream;

/** One run of the command line, in this JVM. */
record Run(int status, String out, String err) {
    static Run polyinv(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new Terminal(new PrintWriter(out), new PrintWriter(err), false, false),
                Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }

    /** Asks for JSON, with a timeout that a busy machine doesn't meet. */
    static Run json(Object... arguments) {
        return polyinv(Stream.concat(Arrays.stream(arguments), Stream.of("--format", "json", "--timeout", "300"))
                .toArray());
    }

    @CanIgnoreReturnValue
    Run exits(int expected) {
        assertEquals(expected, status, out + err);
        assertFalse(err.contains("\tat "), err);
        return this;
    }

    @CanIgnoreReturnValue
    Run prints(String text) {
        assertTrue(out.contains(text), out + err);
        return this;
    }

    @CanIgnoreReturnValue
    Run complains(String text) {
        assertTrue(err.contains(text), out + err);
        return this;
    }

    JsonNode tree() {
        try {
            return new ObjectMapper().readTree(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A property of the first method. */
    JsonNode property(int index) {
        return tree().requiredAt("/methods/0/properties/" + index);
    }
}
