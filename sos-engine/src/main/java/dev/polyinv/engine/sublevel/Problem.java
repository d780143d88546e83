package dev.polyinv.engine.sublevel;

import com.google.common.primitives.Doubles;
import dev.polyinv.engine.sos.Identity;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.engine.sos.SosTerm;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** A sum-of-squares program while it is being written: unknowns with their costs, and requirements. */
final class Problem {
    private final List<Double> costs = new ArrayList<>();
    private final List<Nonnegativity> requirements = new ArrayList<>();

    /** A new unknown number. */
    int unknown(double cost) {
        costs.add(cost);
        return costs.size() - 1;
    }

    /** A new unknown number that is at least the floor. */
    int unknownAbove(double floor, double cost) {
        int unknown = unknown(cost);
        require(Box.of()).plus(unknown, Polynomial.ONE).plus(-floor);
        return unknown;
    }

    /** A new unknown number in a range, at no cost. */
    int unknownBetween(double floor, double ceiling) {
        int unknown = unknownAbove(floor, 0);
        require(Box.of()).plus(unknown, Polynomial.ONE.negate()).plus(ceiling);
        return unknown;
    }

    /** A new unknown polynomial, whose mean has a cost. */
    Shape shape(List<Integer> variables, Box box, int degree, Mirror mirror, double cost) {
        Shape shape = new Shape(variables, box, degree, mirror, costs.size());
        costs.addAll(Collections.nCopies(shape.size(), 0.0));
        costs.set(shape.mean(), cost);
        return shape;
    }

    /** A new requirement, for the caller to fill in. */
    Nonnegativity require(Box box) {
        Nonnegativity requirement = new Nonnegativity(box);
        requirements.add(requirement);
        return requirement;
    }

    /** Empty if some identity is too large to write down. */
    Optional<SosProgram> program(Spaces spaces) {
        List<Identity> identities = new ArrayList<>();
        for (Nonnegativity requirement : requirements) {
            Optional<Identity> identity = requirement.identity(spaces);
            if (identity.isEmpty()) {
                return Optional.empty();
            }
            identities.add(identity.get());
        }
        return Optional.of(SosProgram.minimise(Doubles.toArray(costs), identities));
    }

    List<SosTerm> squares(Nonnegativity requirement, SosSolution solution) {
        return solution.squares().get(requirements.indexOf(requirement));
    }
}
