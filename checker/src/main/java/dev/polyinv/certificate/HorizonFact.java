package dev.polyinv.certificate;

import dev.polyinv.transition.Detail;
import java.util.List;

/**
 * Within some steps of coming to a loop, each run has left it, or is in boxes that no step leaves.
 *
 * @param locations the loop
 */
public record HorizonFact(Detail detail, List<Integer> locations, int steps) implements Fact {
    public HorizonFact {
        locations = List.copyOf(locations);
    }
}
