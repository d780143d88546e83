package dev.polyinv.maven;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Status;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ChoicesTest {
    @Test
    void anEmptyFailOnFailsOnAnythingNotProved() throws InputException {
        assertEquals(
                Set.of(Status.VIOLATED, Status.UNKNOWN, Status.UNSUPPORTED, Status.INVALID),
                Choices.failingStatuses(List.of()));
    }

    @Test
    void readsStatusesInAnyCaseAndSpacing() throws InputException {
        assertEquals(Set.of(Status.VIOLATED, Status.INVALID), Choices.failingStatuses(List.of("VIOLATED, invalid")));
        assertEquals(Set.of(), Choices.failingStatuses(List.of("none")));
    }

    @Test
    void aMistypedStatusIsAnErrorWithTheNearMatch() {
        InputException error = assertThrows(InputException.class, () -> Choices.failingStatuses(List.of("violatd")));
        assertTrue(error.getMessage().contains("Did you mean `violated`?"), error.getMessage());
    }

    @Test
    void rejoinsAnOverloadThatMavenSplit() {
        assertEquals(
                List.of("a.B#step(int,double)", "a.C"), Choices.selectors(List.of("a.B#step(int", "double)", " a.C")));
    }
}
