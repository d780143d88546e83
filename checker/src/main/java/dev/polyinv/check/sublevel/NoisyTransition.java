package dev.polyinv.check.sublevel;

import dev.polyinv.check.premise.Premises;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A transition, in which the errors of the noisy state variables are further variables.
 *
 * @param noisy the error of the state variable at position i is the i-th variable after the transition's own
 */
public record NoisyTransition(String name, Transition transition, List<Integer> noisy) {
    public NoisyTransition {
        noisy = List.copyOf(noisy);
    }

    /** Steps that cover every entry, and every step that a run takes from the box of a location. */
    public static List<NoisyTransition> from(
            Map<Integer, Box> boxes, Premises known, Detail detail, List<Integer> noisy) {
        List<NoisyTransition> steps = new ArrayList<>();
        List<Branch> branches = known.system().branches();
        for (int position = 0; position < branches.size(); position++) {
            Branch branch = branches.get(position);
            Box source = branch.isEntry() ? known.at(Branch.ENTRY).box() : boxes.get(branch.from());
            if (source == null || known.at(branch.to()).isEmpty()) {
                continue;
            }
            List<Transition> cases = known.transitions(branch, source, detail);
            for (int i = 0; i < cases.size(); i++) {
                steps.add(new NoisyTransition("branch " + position + " case " + i, cases.get(i), noisy));
            }
        }
        return steps;
    }

    public int source() {
        return transition.branch().from();
    }

    public int target() {
        return transition.branch().to();
    }

    public Box domain() {
        List<Interval> sides = new ArrayList<>(transition.domain().sides());
        noisy.forEach(
                k -> sides.add(Interval.symmetric(transition.updates().get(k).error())));
        return new Box(sides);
    }

    /** A state variable's new value, to within its {@link #error}. */
    public Polynomial value(int variable) {
        Polynomial value = transition.updates().get(variable).value();
        return carries(variable)
                ? value.plus(Polynomial.variable(transition.domain().dimension() + noisy.indexOf(variable)))
                : value;
    }

    /** Infinite if the new value may not be finite. */
    public double error(int variable) {
        return carries(variable) ? 0 : transition.updates().get(variable).error();
    }

    private boolean carries(int variable) {
        double error = transition.updates().get(variable).error();
        return noisy.contains(variable) && error > 0 && Double.isFinite(error);
    }
}
