package dev.polyinv.certificate;

import dev.polyinv.polynomial.Box;
import dev.polyinv.property.Clause;
import java.util.List;

/**
 * Each listed location has its states in a box where some clauses hold, and no other location is reached, because each
 * step from the entry or from one of some convex polytopes satisfies all that, and ends in a polytope again.
 *
 * @param variables the state variables that are followed, which are the boxes' sides. The others act as inputs
 * @param settings groups of other variables, whose values are read from the branches that may have written them
 */
public record PolytopeFact(List<Integer> variables, List<List<Integer>> settings, List<Place> places) implements Fact {
    /**
     * What is claimed at one location.
     *
     * @param clauses over state variables, by their indices in the system
     * @param stages a step from the entry ends in a first stage, and one from stage i in stage i + 1, or else in the last
     */
    public record Place(int location, Box box, List<Clause> clauses, List<Stage> stages) {
        public Place {
            clauses = List.copyOf(clauses);
            stages = List.copyOf(stages);
        }
    }

    /** The states of a bounded box that satisfy some inequalities. */
    public record Stage(Box domain, List<Face> faces) {
        public Stage {
            faces = List.copyOf(faces);
        }
    }

    /** The followed variables, weighted by the normal, sum to at most the limit. */
    public record Face(List<Double> normal, double limit) {
        public Face {
            normal = List.copyOf(normal);
        }
    }

    public PolytopeFact {
        variables = List.copyOf(variables);
        settings = settings.stream().map(List::copyOf).toList();
        places = List.copyOf(places);
    }
}
