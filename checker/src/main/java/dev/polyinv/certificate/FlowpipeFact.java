package dev.polyinv.certificate;

import static com.google.common.base.Preconditions.checkArgument;

import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import java.util.List;

/**
 * Each run, followed from its start by Taylor models, ends, comes to a restart, or is trapped.
 *
 * @param restarts locations where following stops, and starts again from all that is known there
 * @param starts for each distinct branch from the entry or from a restart, in order, how its values are cut into cells
 */
public record FlowpipeFact(List<Integer> restarts, List<Cell> starts, List<Goal> goals) implements Fact {
    public FlowpipeFact {
        restarts = List.copyOf(restarts);
        starts = List.copyOf(starts);
        goals = List.copyOf(goals);
    }

    /** What is wanted at a location besides a box: the ranges of some forms, and whether some clauses hold. */
    public record Goal(int location, List<Polynomial> forms, List<Clause> clauses) {
        public Goal {
            forms = List.copyOf(forms);
            clauses = List.copyOf(clauses);
        }
    }

    public sealed interface Cell {}

    /** The runs on which the value at a position of the branch is at most {@code at}, and those where it is at least. */
    public record Cut(int position, double at, Cell below, Cell above) implements Cell {}

    /**
     * A cell that is followed as a whole. Any choice of these is sound.
     *
     * @param order the degree of the Taylor models
     * @param sets how many sets are kept apart at one location. With more than one, guards also slice them
     * @param rounds the most branches that a run takes to its end, or from one trap to the next
     * @param trapAfter the round after which traps are laid, or 0 for none
     */
    public record Leaf(int order, int sets, int rounds, int trapAfter) implements Cell {
        public static final int MAX_ORDER = 8;
        public static final int MAX_SETS = 64;

        public Leaf {
            checkArgument(order >= 1 && order <= MAX_ORDER, "the order must be from 1 to %s", MAX_ORDER);
            checkArgument(sets >= 1 && sets <= MAX_SETS, "the number of sets must be from 1 to %s", MAX_SETS);
        }
    }
}
