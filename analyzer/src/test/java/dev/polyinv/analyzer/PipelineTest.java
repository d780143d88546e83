package dev.polyinv.analyzer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PipelineTest {
    static Stream<Error> errors() {
        return Stream.of(new StackOverflowError(), new OutOfMemoryError(), new AssertionError());
    }

    @ParameterizedTest
    @MethodSource("errors")
    void oneCrashStopsNoOtherProperty(Error error) throws InputException {
        Report report = check(method -> method.contains("Smoother"), error);
        assertEquals(
                List.of(Status.UNKNOWN, Status.PROVED),
                report.properties().map(PropertyResult::status).toList());
        assertTrue(report.crashed());
    }

    @Test
    void aPropertyThatRanOutOfMemoryGetsASecondTry() throws InputException {
        AtomicBoolean first = new AtomicBoolean(true);
        Report report = check(method -> first.getAndSet(false), new OutOfMemoryError());
        assertTrue(report.allProved());
        assertFalse(report.crashed());
    }

    /** The listener is called from inside the work on a property, so it can stand in for a fault there. */
    private static Report check(Predicate<String> crashes, Error error) throws InputException {
        return Analyzer.of(List.of(Jars.PROGRAMS))
                .select(List.of(Check.only("examples.Smoother"), Check.only("examples.LowPass")))
                .listener(new Listener() {
                    @Override
                    public void working(String method, String activity) {
                        if (crashes.test(method)) {
                            throw error;
                        }
                    }
                })
                .check();
    }
}
