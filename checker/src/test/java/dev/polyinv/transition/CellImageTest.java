package dev.polyinv.transition;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.Knowledge;
import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.cells.Dynamics;
import dev.polyinv.check.cells.Dynamics.Image;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Location;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Variable;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The cell rule reads branches without transitions, and must cover the same random steps. */
class CellImageTest {
    private static final int STATE = RandomBranch.DIMENSION;
    private static final List<Operation> ARITHMETIC =
            List.of(Operation.ADD, Operation.SUBTRACT, Operation.MULTIPLY, Operation.DIVIDE, Operation.CONVERT);

    @Test
    void theImageOfACellHoldsEachRealStepAtItsOwnSymbols() {
        int branches = Integer.getInteger("branches", 2000);
        int withTerms = 0;
        for (int seed = 0; seed < branches; seed++) {
            RandomBranch step = new RandomBranch(seed, seed % 2 == 0 ? ARITHMETIC : List.of(Operation.values()));
            if (step.states.isBounded()) {
                withTerms += check(step, seed);
            }
        }
        assertTrue(withTerms > branches / 10, "many results should keep an affine part");
    }

    /** The results become three more variables, since they may have other types than the state. */
    private static int check(RandomBranch step, int seed) {
        String place = "seed " + seed;
        List<Integer> results = new ArrayList<>(List.of(0, 1, 2));
        results.addAll(step.branch.results());
        List<Integer> all = IntStream.range(0, results.size()).boxed().toList();
        Pps system = new Pps(
                results.stream()
                        .map(k -> new Variable("v", step.branch.typeAt(k)))
                        .toList(),
                List.of(new Location("from", 0, all), new Location("to", 0, all)),
                List.of(new Branch("", 0, 1, step.branch.body(), results)));
        Box domain = Box.of(all.size(), k -> k < STATE ? step.states.side(k) : Interval.ZERO);
        Dynamics dynamics =
                new Dynamics(Knowledge.none(system, Arithmetic.JVM, Work.unlimited()), all, Map.of(0, domain));
        Box cell = dynamics.root(0);
        // Often the step is at a corner of the cell, or is all of it, so that each condition only just holds.
        for (int k = 0; k < STATE && seed % 3 > 0; k++) {
            cell = cell.with(
                    k,
                    new Interval(
                            step.values[k],
                            seed % 3 == 1 ? step.values[k] : cell.side(k).hi()));
        }
        List<Image> images = dynamics.first(0, cell);
        assertEquals(1, images.size(), place);
        int withTerms = 0;
        for (int k = STATE; k < results.size(); k++) {
            AffineForm row = images.get(0).piece().row(k);
            double value = step.values[results.get(k)];
            if (row.range().isBounded()) {
                assertTrue(row.range().contains(value), place);
                Rational distance = Rational.of(value).minus(affinePart(row, cell, step));
                assertTrue(distance.abs().compareTo(Rational.of(row.error())) <= 0, place);
                withTerms += row.term(0) != 0 || row.term(1) != 0 || row.term(2) != 0 ? 1 : 0;
            }
        }
        return withTerms;
    }

    private static Rational affinePart(AffineForm row, Box cell, RandomBranch step) {
        Rational sum = Rational.of(row.centre());
        for (int k = 0; k < cell.dimension(); k++) {
            if (row.term(k) != 0) {
                // The only feed is the input, which follows the state in the branch.
                Rational offset = Rational.of(step.values[Math.min(k, STATE)])
                        .minus(Rational.of(cell.side(k).midpoint()));
                sum = sum.plus(
                        offset.dividedBy(Rational.of(cell.side(k).radius())).times(Rational.of(row.term(k))));
            }
        }
        return sum;
    }
}
