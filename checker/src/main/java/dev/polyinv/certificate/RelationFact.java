package dev.polyinv.certificate;

import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import java.util.List;

/** Each listed location has some relations that no step breaks, and no other location is reached. */
public record RelationFact(List<Place> places) implements Fact {
    /**
     * The relations at one location. Each variable that they read is finite there.
     *
     * @param equalities polynomials that are zero
     * @param inequalities polynomials that are at most zero
     * @param consequences what follows from these, for later facts and for the property
     */
    public record Place(
            int location, List<Polynomial> equalities, List<Polynomial> inequalities, List<Clause> consequences) {
        public Place {
            equalities = List.copyOf(equalities);
            inequalities = List.copyOf(inequalities);
            consequences = List.copyOf(consequences);
        }
    }

    public RelationFact {
        places = List.copyOf(places);
    }
}
