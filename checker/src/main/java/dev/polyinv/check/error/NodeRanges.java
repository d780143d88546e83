package dev.polyinv.check.error;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import com.google.common.collect.Maps;
import dev.polyinv.check.premise.Region;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The ranges of the JVM's values along a branch. A box overestimates a sum whose terms cancel, and with it the power of
 * two that sets its error. So sums are also read as linear forms, and looked up among the known inequalities. In a form,
 * the state variables come first, and then one variable for each position.
 */
public final class NodeRanges {
    /** On a longer body the exact facts of rounding take too long. */
    private static final int MAX_EXACT_BODY = 200;

    /** A longer sum is left as a node. */
    private static final int MAX_TERMS = 16;

    private final Branch branch;
    private final int dimension;
    private final List<Polynomial> forms = new ArrayList<>();

    private NodeRanges(Branch branch) {
        this.branch = branch;
        dimension = branch.results().size();
        for (Instruction node : branch.body()) {
            forms.add(linear(node)
                    .filter(form -> form.degree() <= 1 && form.terms().size() <= MAX_TERMS)
                    .orElse(Polynomial.variable(dimension + forms.size())));
        }
    }

    /** The forms in several state variables whose ranges would narrow this branch's sums. */
    public static List<Polynomial> wanted(Branch branch) {
        NodeRanges ranges = new NodeRanges(branch);
        return ranges.forms.stream()
                .map(ranges::statePart)
                .filter(form -> form.terms().size() > 1)
                .map(form -> form.times(
                        Rational.ONE.dividedBy(form.coefficient(form.terms().firstKey()))))
                .distinct()
                .toList();
    }

    /** Holds each value on the steps from one region into the other. Empty only if there is no such step. */
    static Optional<Box> of(Branch branch, Region source, Region target) {
        return BranchBounds.of(
                        branch, source.box(), Arithmetic.JVM, branch.body().size() <= MAX_EXACT_BODY)
                .flatMap(bounds -> new NodeRanges(branch).narrow(bounds, source, target.box()));
    }

    private Optional<Polynomial> linear(Instruction node) {
        if (node instanceof Load load) {
            return Optional.of(Polynomial.variable(load.variable()));
        } else if (node instanceof Constant constant && Double.isFinite(constant.value())) {
            return Optional.of(Polynomial.constant(constant.value()));
        }
        return node instanceof Compute compute ? Crossing.polynomial(compute, forms) : Optional.empty();
    }

    private Polynomial statePart(Polynomial form) {
        return Polynomial.of(Maps.filterKeys(form.terms(), term -> term.degree() == 1 && term.factor(0) < dimension));
    }

    private Optional<Box> narrow(BranchBounds bounds, Region source, Box target) {
        int size = forms.size();
        Box leaves = Box.of(
                dimension + size,
                k -> k < dimension
                        ? source.box().side(k)
                        : bounds.at(k - dimension).asSide());
        List<Polynomial> known = inequalities(source);
        Interval[] ranges = new Interval[size];
        double[] errors = new double[size];
        for (int k = 0; k < size; k++) {
            Optional<Interval> range = Optional.of(bounds.at(k).asSide());
            Polynomial form = forms.get(k);
            if (branch.body().get(k) instanceof Compute compute && !form.equals(Polynomial.variable(dimension + k))) {
                errors[k] = error(compute, range.get(), ranges, errors);
                if (!known.isEmpty() && form.variables().size() > 1 && leaves.bounds(form.variables())) {
                    Polynomial state = statePart(form);
                    Interval byState =
                            stated(state, known).plus(form.minus(state).range(leaves));
                    double error = errors[k];
                    range = range.flatMap(own -> own.intersect(byState.widen(error)))
                            .flatMap(own -> own.intersect(stated(form, known).widen(error)));
                }
            }
            for (int variable = 0; variable < dimension; variable++) {
                range = branch.results().get(variable) == k ? range.flatMap(target.side(variable)::intersect) : range;
            }
            if (range.isEmpty()) {
                return Optional.empty();
            }
            ranges[k] = range.get();
        }
        return Optional.of(Box.of(ranges));
    }

    /** At least the distance between the JVM's value and its form. */
    private static double error(Compute compute, Interval result, Interval[] ranges, double[] errors) {
        List<Interval> operands =
                compute.operands().stream().map(k -> ranges[k]).toList();
        if (!result.isBounded() || !operands.stream().allMatch(Interval::isBounded)) {
            return Double.POSITIVE_INFINITY;
        }
        List<Interval> slopes = OperationSlopes.of(
                compute,
                compute.operands().stream().map(k -> ranges[k].widen(errors[k])).toList());
        double error = Rounding.error(compute.operation(), compute.type(), operands, result, Arithmetic.JVM);
        for (int j = 0; j < slopes.size(); j++) {
            error = addUp(
                    error,
                    multiplyUp(
                            slopes.get(j).magnitude(), errors[compute.operands().get(j)]));
        }
        return error;
    }

    /** Linear forms that are at most zero: from the region, and from the assumptions on states and inputs. */
    private List<Polynomial> inequalities(Region source) {
        List<Inequality> all = new ArrayList<>(new Condition(source.clauses()).conjuncts());
        for (Instruction node : branch.body()) {
            if (node instanceof Assume assume) {
                assume.condition().conjuncts().stream()
                        .filter(each -> each.excess().variables().stream()
                                .noneMatch(k -> branch.body().get(k) instanceof Compute))
                        .forEach(each -> all.add(each.substitute(forms::get)));
            }
        }
        return all.stream()
                .map(Inequality::excess)
                .filter(excess -> excess.degree() == 1 && excess.variables().size() > 1)
                .toList();
    }

    /** What the inequalities that are parallel to a form say of it. */
    private static Interval stated(Polynomial form, List<Polynomial> known) {
        double lo = Double.NEGATIVE_INFINITY;
        double hi = Double.POSITIVE_INFINITY;
        for (Polynomial excess : known) {
            if (excess.variables().equals(form.variables())) {
                Monomial lead = excess.terms().lastKey();
                Rational scale = form.coefficient(lead).dividedBy(excess.coefficient(lead));
                Polynomial rest = form.minus(excess.times(scale));
                if (rest.isConstant() && scale.signum() > 0) {
                    hi = Math.min(hi, rest.constantTerm().ceilingDouble());
                } else if (rest.isConstant()) {
                    lo = Math.max(lo, rest.constantTerm().floorDouble());
                }
            }
        }
        return lo <= hi ? new Interval(lo, hi) : Interval.ENTIRE;
    }
}
