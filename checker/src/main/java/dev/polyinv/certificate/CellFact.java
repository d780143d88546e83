package dev.polyinv.certificate;

import dev.polyinv.polynomial.Box;
import dev.polyinv.property.Clause;
import java.util.List;

/**
 * Each listed location has its states in a box where some clauses hold, and no other location is reached, because the
 * starts and some cells of states, pushed forward, satisfy all that until they land in those cells again.
 *
 * @param variables the state variables that are followed, which are the boxes' sides. The others act as inputs
 * @param starts a partition of the entry branches' inputs
 */
public record CellFact(List<Integer> variables, List<Node> starts, List<Place> places) implements Fact {
    /**
     * What is claimed at one location.
     *
     * @param domain holds the box. The cells are a partition of it, and of the inputs of the next step
     * @param clauses over state variables, by their indices in the system
     */
    public record Place(int location, Box domain, Box box, List<Clause> clauses, List<Node> cells) {
        public Place {
            clauses = List.copyOf(clauses);
            cells = List.copyOf(cells);
        }
    }

    /**
     * A node of a binary partition. A list of them is in preorder: a cut, its lower part, and then its upper part.
     *
     * @param cut the coordinate that is cut at {@code at}, or {@link #CELL}, or {@link #GAP}
     * @param route for a cell, how it is pushed. One more step follows, after which all that is left must land
     */
    public record Node(int cut, double at, List<Leg> route) {
        /** A part in which states may land. */
        public static final int CELL = -1;

        /** A part in which none may. */
        public static final int GAP = -2;

        public Node {
            route = List.copyOf(route);
        }
    }

    /** For this many steps, the images under these branches are joined and pushed on. Other images must land. */
    public record Leg(List<Integer> branches, int steps) {
        public Leg {
            branches = List.copyOf(branches);
        }
    }

    public CellFact {
        variables = List.copyOf(variables);
        starts = List.copyOf(starts);
        places = List.copyOf(places);
    }
}
