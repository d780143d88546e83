package dev.polyinv.engine.simulate;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/** What is watched at one location: both sides of every variable, then the goals, which come from the property. */
final class Targets {
    /** Variable k has the sides 2k and 2k + 1. */
    final List<Target> all = new ArrayList<>();

    final int firstGoal;
    private final List<Alternatives> clauses = new ArrayList<>();
    private final int[] finite;
    private final boolean[] sentinels;

    Targets(Pps system, Property property, int location, Work work) {
        sentinels = new boolean[system.dimension()];
        for (int k = 0; k < system.dimension(); k++) {
            sentinels[k] = isSetToNonFinite(system, k);
            all.add(new Target.Side(location, k, 1));
            all.add(new Target.Side(location, k, -1));
        }
        firstGoal = all.size();
        TreeSet<Integer> named = new TreeSet<>();
        for (Property.Site site : property.sites()) {
            if (site.location() == location) {
                named.addAll(site.finite());
                for (Clause clause : site.condition().clauses()) {
                    Alternatives compiled = new Alternatives(clause, work);
                    clauses.add(compiled);
                    all.add(new Target.Breach(location, compiled));
                }
                property.objective().ifPresent(objective -> addPieces(objective, location, work));
            }
        }
        finite = named.stream().mapToInt(Integer::intValue).toArray();
    }

    private static boolean isSetToNonFinite(Pps system, int variable) {
        for (Branch branch : system.branches()) {
            if (branch.body().get(branch.results().get(variable)) instanceof Constant constant
                    && !Double.isFinite(constant.value())) {
                return true;
            }
        }
        return false;
    }

    private void addPieces(Quantity objective, int location, Work work) {
        for (Quantity.Piece piece : objective.pieces()) {
            List<Excess> guards = new ArrayList<>();
            for (Inequality guard : piece.guards()) {
                guards.add(new Excess(guard, work));
            }
            all.add(new Target.Piece(location, guards, new Excess(Inequality.atMostZero(piece.value()), work)));
        }
    }

    /** Whether the code sets this variable to NaN or an infinity on purpose, as a running minimum starts. */
    boolean usesSentinel(int variable) {
        return sentinels[variable];
    }

    /** Whether the variables that the property names here are finite. */
    boolean namedAreFinite(double[] state) {
        for (int k : finite) {
            if (!Double.isFinite(state[k])) {
                return false;
            }
        }
        return true;
    }

    /** Whether the property holds here. Exact. */
    boolean holdAt(double[] state) {
        for (int i = 0; i < clauses.size(); i++) {
            if (!clauses.get(i).holdsAt(state)) {
                return false;
            }
        }
        return namedAreFinite(state);
    }
}
