package dev.polyinv.model;

import static com.google.common.base.Preconditions.checkArgument;

import dev.polyinv.model.Instruction.Load;
import dev.polyinv.property.Property;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A piecewise polynomial system. A run starts with an entry branch, and at each step takes any branch from its location
 * whose guards and assumptions hold; with none, it ends. All locations share one list of state variables.
 */
public record Pps(List<Variable> variables, List<Location> locations, List<Branch> branches) {
    public Pps {
        variables = List.copyOf(variables);
        locations = List.copyOf(locations);
        branches = List.copyOf(branches);
        for (Branch branch : branches) {
            checkArgument(
                    branch.from() >= Branch.ENTRY
                            && branch.to() >= 0
                            && Math.max(branch.from(), branch.to()) < locations.size(),
                    "a branch names a location that doesn't exist");
            checkArgument(branch.results().size() == variables.size(), "a branch must set every state variable");
            for (int k = 0; k < variables.size(); k++) {
                requireType(variables.get(k), branch.typeAt(branch.results().get(k)));
            }
            for (Instruction instruction : branch.body()) {
                if (instruction instanceof Load load) {
                    requireType(variables.get(load.variable()), load.type());
                }
            }
        }
    }

    private static void requireType(Variable variable, NumberType type) {
        checkArgument(variable.type() == type, "%s is used as a %s", variable.name(), type);
    }

    public int dimension() {
        return variables.size();
    }

    public String name(int variable) {
        return variables.get(variable).name();
    }

    /** The branches that leave a location, or the entry branches for {@link Branch#ENTRY}. */
    public List<Branch> from(int location) {
        return branches.stream().filter(branch -> branch.from() == location).toList();
    }

    /** Whether no branch but the entry branches writes this variable. */
    public boolean isParameter(int variable) {
        return branches.stream().allMatch(branch -> branch.isEntry() || branch.keeps(variable));
    }

    /**
     * The variables at a site whose ranges mean something for the whole property: those that exist at every site, and
     * those that the property names and that exist at this one.
     */
    public List<Integer> reported(Property property, Property.Site site) {
        Set<Integer> named = property.variables();
        return IntStream.range(0, dimension())
                .filter(k -> named.contains(k)
                        ? site.finite().contains(k) || isLive(k, site)
                        : property.sites().stream().allMatch(each -> isLive(k, each)))
                .boxed()
                .toList();
    }

    private boolean isLive(int variable, Property.Site site) {
        return locations.get(site.location()).live().contains(variable);
    }
}
