package dev.polyinv.certificate;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Detail;
import java.util.List;

/**
 * At each listed location the state is in a box, where some polynomials are at most zero. No other location is reached.
 *
 * @param noisy the state variables whose error is a variable of each step. For the others, the slope of the polynomials
 *     pays for it, which is cheaper and is tight only for small errors
 * @param witnesses hints. An obligation that has none is tried by bisection
 */
public record SublevelFact(Detail detail, List<Place> places, List<Integer> noisy, List<Witness> witnesses)
        implements Fact {
    /**
     * The claim at one location.
     *
     * @param box B. Each side is bounded, or is entire and claims nothing
     * @param landing B′, which holds B and every state that a step leads to
     */
    public record Place(int location, Box box, Box landing, List<Polynomial> polynomials) {
        public Place {
            polynomials = List.copyOf(polynomials);
        }
    }

    public SublevelFact {
        places = List.copyOf(places);
        noisy = List.copyOf(noisy);
        witnesses = List.copyOf(witnesses);
    }

    /** The highest degree of its polynomials. */
    public int degree() {
        return places.stream()
                .flatMap(place -> place.polynomials().stream())
                .mapToInt(Polynomial::degree)
                .max()
                .orElse(0);
    }
}
