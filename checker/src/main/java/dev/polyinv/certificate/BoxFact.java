package dev.polyinv.certificate;

import dev.polyinv.polynomial.Box;
import dev.polyinv.transition.Detail;
import java.util.List;

/**
 * Each listed location has its states in a box, and no other location is reached, because no step leaves the boxes. With
 * an exact detail a location may be listed several times, and then each of its states is in one of those boxes.
 */
public record BoxFact(Detail detail, List<Place> places) implements Fact {
    public record Place(int location, Box box) {}

    public BoxFact {
        places = List.copyOf(places);
    }
}
