package dev.polyinv.check.sublevel;

import dev.polyinv.certificate.Witness;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.positivity.Positivity;
import dev.polyinv.property.Inequality;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** Names obligations, and discharges each with the witness of its name. Stored certificates rely on the names. */
public final class Obligations {
    /** 0 < 0, which holds only where there is no point. */
    static final Inequality ABSURD = new Inequality(Polynomial.ZERO, true);

    private final Premises known;
    private final Map<String, Witness> witnesses = new HashMap<>();

    Obligations(Premises known, List<Witness> witnesses) {
        this.known = known;
        witnesses.forEach(witness -> this.witnesses.put(witness.obligation(), witness));
    }

    /** A step keeps one of its target's polynomials at most zero. */
    public static String keeps(NoisyTransition step, int polynomial) {
        return step.name() + " polynomial " + polynomial;
    }

    /** The same, with the new values over their {@link CommonDenominator}. It is used where it has a witness. */
    public static String keepsCleared(NoisyTransition step, int polynomial) {
        return keeps(step, polynomial) + " cleared";
    }

    /** A step lands within one end of its target's landing box. */
    public static String lands(NoisyTransition step, End end) {
        return step.name() + " " + end.name();
    }

    /** No state of a slab satisfies its location's polynomials. */
    public static String slab(int location, End end) {
        return "location " + location + " " + end.name();
    }

    /** One clause of a consequence holds. The ends of its box go by their own names. */
    public static String clause(int position) {
        return "clause " + position;
    }

    boolean hasWitness(String name) {
        return witnesses.containsKey(name);
    }

    Positivity on(Box box, List<Polynomial> first, List<Polynomial> further) {
        return new Positivity(box, first, further, known.work());
    }

    void require(String name, Positivity where, Inequality goal) throws UnmetObligation {
        require(name, where, goal, Polynomial::variable);
    }

    void require(String name, Positivity where, Inequality goal, IntFunction<Polynomial> argument)
            throws UnmetObligation {
        known.requireTime();
        boolean shown = where.shows(goal, argument, Optional.ofNullable(witnesses.get(name)));
        if (!shown) {
            known.requireTime();
            throw new UnmetObligation("the obligation '" + name + "' is not shown");
        }
    }
}
