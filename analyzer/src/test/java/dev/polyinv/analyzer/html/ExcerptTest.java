package dev.polyinv.analyzer.html;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ExcerptTest {
    private static final String SOURCE = """
            final class Demo {
                @Invariant
                void run(double x) {
                    while (true) {
                        x = 0.5 * x;
                    }
                }
                int other() { return 1; }
            }
            """;

    private static List<Integer> numbersAround(int line) {
        return Excerpt.around(SOURCE, line, Set.of()).stream()
                .map(Excerpt.Line::number)
                .toList();
    }

    @Test
    void spansFromTheAnnotationsToTheClosingBrace() {
        assertEquals(List.of(2, 3, 4, 5, 6, 7), numbersAround(5));
        assertEquals(List.of(8), numbersAround(8));
    }

    @Test
    void isEmptyWhenTheSourceIsShorterThanTheClassFileSays() {
        assertEquals(List.of(), numbersAround(40));
    }
}
