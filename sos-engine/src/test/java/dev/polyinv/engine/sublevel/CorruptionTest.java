package dev.polyinv.engine.sublevel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.polyinv.certificate.Certificate;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.SublevelFact.Place;
import dev.polyinv.certificate.Witness;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

/** Damages each part of a certificate that the search found, so that the claim is false or no longer shown. */
class CorruptionTest {
    private static final Loop LOOP = Published.switched();
    private static final Property NORM = LOOP.squaredNorm();
    private static final Certificate FOUND = Run.of(LOOP.system(), NORM, List.of(), Run.settings(Arithmetic.JVM, 4, 0))
            .proof()
            .certificate();
    private static final SublevelFact FACT = (SublevelFact) FOUND.facts().get(0);
    private static final Place PLACE = FACT.places().get(0);
    private static final Polynomial P = PLACE.polynomials().get(0);

    @Test
    void theCertificateChecksAsItIs() throws UnmetObligation {
        assertEquals(
                FOUND.bound(),
                Checker.check(LOOP.system(), NORM, FOUND, () -> false).bound());
    }

    @Test
    void rejectsABoundJustUnderTheTruth() {
        Certificate lower = new Certificate(Arithmetic.JVM, FOUND.facts(), OptionalDouble.of(2.8329));
        assertThrows(UnmetObligation.class, () -> Checker.check(LOOP.system(), NORM, lower, () -> false));
    }

    @Test
    void rejectsAnotherProgram() {
        assertThrows(
                UnmetObligation.class,
                () -> Checker.check(Published.switched("0.787").system(), NORM, FOUND, () -> false));
    }

    @Test
    void rejectsEachChangedCoefficient() {
        for (Monomial monomial : P.terms().keySet()) {
            assertRejected(PLACE.box(), PLACE.landing(), P.plus(Polynomial.of(Map.of(monomial, Rational.of(1, 10)))));
        }
    }

    @Test
    void rejectsASmallerBoxAndADroppedSlab() {
        for (End end : End.all(2)) {
            Box smaller = PLACE.box().intersect(end.box(2, 1.1)).orElseThrow();
            assertRejected(smaller, PLACE.landing(), P);
            assertRejected(smaller, PLACE.landing().intersect(end.box(2, 1.1)).orElseThrow(), P);
        }
    }

    @Test
    void rejectsADroppedPlace() {
        assertRejected(new SublevelFact(FACT.detail(), List.of(), List.of(), FACT.witnesses()));
    }

    @Test
    void rejectsTheWitnessOfAnotherBranch() {
        Witness other = witness("branch 2 case 0 polynomial 0");
        assertRejectedWith(new Witness("branch 1 case 0 polynomial 0", other.box(), other.terms()));
    }

    @Test
    void rejectsAStepWhoseRateIsDroppedOrNegated() {
        Witness step = witness("branch 1 case 0 polynomial 0");
        List<Witness.Term> terms = new ArrayList<>(step.terms());
        Witness.Term rate = terms.remove(0);
        assertRejectedWith(new Witness(step.obligation(), step.box(), terms));
        terms.add(Witness.Term.multiple(rate.index(), -0.5));
        assertRejectedWith(new Witness(step.obligation(), step.box(), terms));
    }

    @Test
    void rejectsEachDoubledFactorOfAStep() {
        Witness step = witness("branch 1 case 0 polynomial 0");
        for (Witness.Term term : step.terms()) {
            List<Witness.Term> terms = new ArrayList<>(step.terms());
            terms.add(term);
            if (term.factor() != Witness.Factor.SIDE) {
                assertRejectedWith(new Witness(step.obligation(), step.box(), terms));
            }
        }
    }

    private static Witness witness(String obligation) {
        return FACT.witnesses().stream()
                .filter(each -> each.obligation().equals(obligation))
                .findFirst()
                .orElseThrow();
    }

    private static void assertRejectedWith(Witness changed) {
        List<Witness> witnesses = FACT.witnesses().stream()
                .map(each -> each.obligation().equals(changed.obligation()) ? changed : each)
                .toList();
        assertRejected(new SublevelFact(FACT.detail(), FACT.places(), List.of(), witnesses));
    }

    private static void assertRejected(Box box, Box landing, Polynomial p) {
        assertRejected(new SublevelFact(
                FACT.detail(), List.of(new Place(0, box, landing, List.of(p))), List.of(), FACT.witnesses()));
    }

    private static void assertRejected(SublevelFact fact) {
        assertThrows(
                UnmetObligation.class,
                () -> Knowledge.none(LOOP.system(), Arithmetic.JVM, Work.unlimited())
                        .with(fact));
    }
}
