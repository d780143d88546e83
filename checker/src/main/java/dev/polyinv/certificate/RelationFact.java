package dev.polyinv.certificate;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import java.util.List;

/** Each state that a run reaches satisfies the relations of one of the places at its location. */
public record RelationFact(List<Place> places) implements Fact {
    /**
     * Relations that hold together. Each variable that they read is finite.
     *
     * @param equalities polynomials that are zero
     * @param inequalities polynomials that are at most zero
     * @param consequences what follows from the relations, for later facts and for the property
     */
    public record Place(
            int location,
            List<Polynomial> equalities,
            List<Polynomial> inequalities,
            List<Multiple> multiples,
            List<Lead> leads,
            List<Clause> consequences) {
        public Place {
            equalities = List.copyOf(equalities);
            inequalities = List.copyOf(inequalities);
            multiples = List.copyOf(multiples);
            leads = List.copyOf(leads);
            consequences = List.copyOf(consequences);
        }

        public Place implying(List<Clause> others) {
            return new Place(location, equalities, inequalities, multiples, leads, others);
        }
    }

    /** A variable is a whole multiple of a positive unit. */
    public record Multiple(int variable, Rational unit) {}

    /** Two ints or two longs differ by a number in a range, modulo 2^32 or 2^64. */
    public record Lead(int ahead, int behind, Interval range) {}

    public RelationFact {
        places = List.copyOf(places);
    }
}
