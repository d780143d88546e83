package dev.polyinv.certificate;

import dev.polyinv.transition.Detail;
import java.util.List;

/**
 * Within some steps of coming to a loop, each run has left it, or is in boxes that no step leaves.
 *
 * @param locations the loop
 * @param steps after these, the whole numbers that still move are taken to have any value further on
 */
public record HorizonFact(Detail detail, List<Integer> locations, int steps) implements Fact {
    public HorizonFact {
        locations = List.copyOf(locations);
    }
}
