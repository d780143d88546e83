package dev.polyinv.analyzer.migrate;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * For each variable, location and branch of the current system, the index of its counterpart in the old one, or
 * {@link #NONE}. Several locations or branches may have the same counterpart.
 */
record Matching(Pps old, Pps current, List<Integer> variables, List<Integer> locations, List<Integer> branches) {
    static final int NONE = -1;

    /** The old system, with the labels that a file doesn't keep. Cells tell the inputs of two methods apart by them. */
    Pps labelled() {
        List<Branch> named = new ArrayList<>();
        for (Branch branch : old.branches()) {
            int counterpart = branches.indexOf(named.size());
            String label = counterpart == NONE
                    ? ""
                    : current.branches().get(counterpart).label();
            named.add(new Branch(label, branch.from(), branch.to(), branch.body(), branch.results()));
        }
        return new Pps(old.variables(), old.locations(), named);
    }

    /** The current locations that stand for an old one. */
    Stream<Integer> locationsFor(int location) {
        return IntStream.range(0, locations.size())
                .filter(k -> locations.get(k) == location)
                .boxed();
    }

    List<Integer> branchesFor(List<Integer> oldBranches) {
        return IntStream.range(0, branches.size())
                .filter(k -> oldBranches.contains(branches.get(k)))
                .boxed()
                .toList();
    }

    /** Leaves out the variables that are gone. */
    List<Integer> variablesFor(List<Integer> oldVariables) {
        return oldVariables.stream()
                .map(variables::indexOf)
                .filter(k -> k != NONE)
                .toList();
    }

    Box box(Box box) {
        return Box.of(variables.size(), k -> variables.get(k) == NONE ? Interval.ENTIRE : box.side(variables.get(k)));
    }

    /** A variable that is gone is fixed in the middle of its side, which is exact if it was a constant. */
    Polynomial polynomial(Polynomial polynomial, Box box) {
        return renamed(polynomial, variables, box);
    }

    /** The same for any coordinates, of which {@code sources} gives the old position of each current one. */
    static Polynomial renamed(Polynomial polynomial, List<Integer> sources, Box box) {
        return polynomial.substitute(k -> sources.contains(k)
                ? Polynomial.variable(sources.indexOf(k))
                : Polynomial.constant(box.side(k).isBounded() ? box.side(k).midpoint() : 0));
    }

    /** Whether a claim on these old variables can be made of the current system. */
    boolean keeps(Set<Integer> read, Box box) {
        return read.stream().allMatch(k -> variables.contains(k) || box.side(k).isPoint());
    }

    /** Leaves out the clauses on variables that are gone. */
    List<Clause> clauses(List<Clause> clauses, Box box) {
        return clauses.stream()
                .filter(clause -> keeps(clause.variables(), box))
                .map(clause -> clause.substitute(k -> polynomial(Polynomial.variable(k), box)))
                .toList();
    }
}
