package dev.polyinv.check.lure;

import dev.polyinv.certificate.LureFact;
import dev.polyinv.certificate.LureFact.Echo;
import dev.polyinv.certificate.LureFact.Nonlinearity;
import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.BranchBounds;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Every step that a run can take while a fact's claims hold, as rows that are linear in symbols. The first symbols are the
 * <em>coordinates</em>: the tracked variables and then the echoes, each scaled to [-1, 1]. The others are inputs, errors,
 * and the values of the nonlinearities.
 */
public final class LureSystem {
    /** Of coordinates, and of nonlinearities. {@link AffineRow} relies on it. */
    private static final int MAX_ROWS = 256;

    /** Values are evaluated by recursion. */
    private static final int MAX_INSTRUCTIONS = 1000;

    private static final int MAX_PIECES = 1024;

    /** Within it, no weight of a row underflows by more than the rule pays for. */
    private static final double MAX_SIZE = 1e100;

    /** An input that gives less than this share of an operand's range isn't taken apart. */
    private static final double LEAST_INPUT = 1e-3;

    private final LureFact fact;
    private final Premises known;
    private final List<Integer> tracked;
    private final List<BoundedBranch> branches = new ArrayList<>();
    private final JointStep step;
    private final List<Interval> sides = new ArrayList<>();
    private final List<AffineRow> updates = new ArrayList<>();
    private final List<AffineRow> claims = new ArrayList<>();
    private final List<ConvexEnvelope> envelopes = new ArrayList<>();
    private final List<Box> starts = new ArrayList<>();

    /** The fact needs to be well formed, but not true. Its schedules aren't read. */
    public LureSystem(LureFact fact, Premises known) throws UnmetObligation {
        this.fact = fact;
        this.known = known;
        known.requireStateBox(fact.box());
        tracked = IntStream.range(0, fact.box().dimension())
                .filter(k -> !fact.box().side(k).equals(Interval.ENTIRE))
                .boxed()
                .toList();
        requireWellFormed();
        for (int index = 0; index < fact.branches().size(); index++) {
            Branch branch = known.system().branches().get(fact.branches().get(index));
            Optional<BranchBounds> bounds = bounds(branch);
            if (bounds.isPresent()) {
                branches.add(new BoundedBranch(index, branch, bounds.get()));
            }
        }
        UnmetObligation.unless(!branches.isEmpty(), "the loop has no step");
        step = new JointStep(branches, known);
        addCoordinates();
        addEnvelopes();
        addUpdates();
        addStarts();
    }

    private void requireWellFormed() throws UnmetObligation {
        for (int location : fact.locations()) {
            known.requireLocation(location);
        }
        List<Branch> all = known.system().branches();
        UnmetObligation.unless(
                fact.branches().stream()
                        .allMatch(index -> index >= 0
                                && index < all.size()
                                && fact.locations().contains(all.get(index).from())
                                && all.get(index).body().size() <= MAX_INSTRUCTIONS),
                "a branch of the step doesn't start at the fact's locations, or is too long");
        UnmetObligation.unless(
                Math.max(
                                tracked.size() + fact.echoes().size(),
                                fact.nonlinearities().size())
                        <= MAX_ROWS,
                "more than " + MAX_ROWS + " variables or nonlinearities are tracked");
        UnmetObligation.unless(fact.pieces() <= MAX_PIECES, "a graph has too many pieces");
        for (Nonlinearity each : fact.nonlinearities()) {
            requireValue(each.operand());
            requireValue(each.value());
            requireValue(each.base().isEmpty() ? each.value() : each.base());
        }
        for (Echo echo : fact.echoes()) {
            requireValue(List.of(echo.before()));
            requireValue(List.of(echo.after()));
            UnmetObligation.unless(tracked.contains(echo.variable()), "an echo is not of a tracked variable");
        }
    }

    private void requireValue(List<Integer> positions) throws UnmetObligation {
        UnmetObligation.unless(
                positions.size() == fact.branches().size(), "a value doesn't have a position in each branch");
        for (int k = 0; k < positions.size(); k++) {
            List<Instruction> body =
                    known.system().branches().get(fact.branches().get(k)).body();
            int position = positions.get(k);
            UnmetObligation.unless(
                    position >= 0 && position < body.size() && body.get(position) instanceof Instruction.Value,
                    "there is no value at a position");
        }
    }

    /** Empty only if no run takes the branch while the box holds. */
    private Optional<BranchBounds> bounds(Branch branch) throws UnmetObligation {
        known.spend(2.0 * branch.body().size() * Work.MICROSECOND);
        Box states = fact.locations().contains(branch.from())
                ? fact.box()
                : Box.entire(fact.box().dimension());
        return known.sources(branch, states).flatMap(box -> BranchBounds.of(branch, box, known.arithmetic()));
    }

    private void addCoordinates() throws UnmetObligation {
        List<AffineForm> variables = new ArrayList<>();
        for (int variable : tracked) {
            variables.add(step.track(variable, addSide(fact.box().side(variable))));
        }
        for (Echo echo : fact.echoes()) {
            Interval values =
                    before(echo).over(fact.box().side(echo.variable())).range();
            step.name(List.of(echo.before()), step.symbol(addSide(values)));
        }
        variables.forEach(variable -> claims.add(new AffineRow(variable, -1)));
        for (Polynomial form : fact.forms()) {
            AffineForm sum = AffineForm.opaque(Interval.ZERO);
            Polynomial rest = form;
            for (int k = 0; k < tracked.size(); k++) {
                double weight = form.linearCoefficient(tracked.get(k)).approximate();
                UnmetObligation.unless(Double.isFinite(weight), "a form has a coefficient that is no double");
                sum = sum.plus(weight, variables.get(k));
                rest = rest.minus(Polynomial.variable(tracked.get(k)).times(weight));
            }
            UnmetObligation.unless(
                    rest.equals(Polynomial.ZERO), "a form is not a sum of tracked variables times doubles");
            claims.add(new AffineRow(sum, -1));
        }
    }

    private Interval addSide(Interval side) throws UnmetObligation {
        UnmetObligation.unless(
                side.magnitude() <= MAX_SIZE && !side.isPoint(), "a tracked side is a point, or too large");
        sides.add(side);
        return side;
    }

    /** The echo's value as a function of its variable before the step. */
    private ScalarGraph before(Echo echo) throws UnmetObligation {
        BoundedBranch only = branches.get(0);
        int load = IntStream.range(0, only.branch().body().size())
                .filter(k -> only.at(k) instanceof Instruction.Load each && each.variable() == echo.variable())
                .findFirst()
                .orElseThrow(() -> new UnmetObligation("the step doesn't read an echo's variable"));
        return new ScalarGraph(only, load, echo.before(), -1, known);
    }

    /** An operand reads only the nonlinearities before its own. */
    private void addEnvelopes() throws UnmetObligation {
        BitSet taken = new BitSet();
        for (Nonlinearity each : fact.nonlinearities()) {
            AffineForm base = each.base().isEmpty() ? AffineForm.opaque(Interval.ZERO) : step.form(each.base());
            AffineForm operand = step.form(each.operand()).plus(-1, base);
            int input = -1;
            double largest = LEAST_INPUT * operand.norm();
            for (int symbol = sides.size(); symbol < step.symbols(); symbol++) {
                if (!taken.get(symbol) && Math.abs(operand.term(symbol)) > largest) {
                    input = symbol;
                    largest = Math.abs(operand.term(symbol));
                }
            }
            List<ScalarGraph> graphs =
                    branches.stream().map(branch -> graph(branch, each)).toList();
            ConvexEnvelope envelope =
                    new ConvexEnvelope(operand, input, each.range(), graphs, fact.pieces(), step.symbols());
            taken.set(envelope.symbol());
            step.name(each.value(), step.symbol(envelope.values()).plus(1, base));
            envelopes.add(envelope);
            claims.add(envelope.rest());
        }
    }

    private ScalarGraph graph(BoundedBranch branch, Nonlinearity function) {
        int k = branch.index();
        return new ScalarGraph(
                branch,
                function.operand().get(k),
                function.value().get(k),
                function.base().isEmpty() ? -1 : function.base().get(k),
                known);
    }

    private void addUpdates() throws UnmetObligation {
        for (int variable : tracked) {
            addUpdate(step.form(fact.branches().stream()
                    .map(index -> known.system().branches().get(index).results().get(variable))
                    .toList()));
        }
        for (Echo echo : fact.echoes()) {
            addUpdate(step.form(List.of(echo.after())).plus(1, AffineForm.opaque(change(echo))));
        }
    }

    private void addUpdate(AffineForm value) {
        Interval side = sides.get(updates.size());
        updates.add(new AffineRow(value.plus(-1, AffineForm.opaque(Interval.point(side.midpoint()))), -1));
    }

    /** Holds what the next step finds at {@code before}, less what this one has at {@code after}. */
    private Interval change(Echo echo) throws UnmetObligation {
        BoundedBranch only = branches.get(0);
        ScalarGraph before = before(echo);
        ScalarGraph after =
                new ScalarGraph(only, only.branch().results().get(echo.variable()), echo.after(), -1, known);
        Interval change = Interval.ZERO;
        for (ScalarGraph.Piece piece : before.cover(
                List.of(fact.box().side(echo.variable())),
                fact.pieces(),
                before.range().width())) {
            change =
                    change.hull(piece.value().plus(-1, after.over(piece.over())).range());
        }
        return change;
    }

    private void addStarts() throws UnmetObligation {
        List<Branch> all = known.system().branches();
        for (int index = 0; index < all.size(); index++) {
            Branch branch = all.get(index);
            boolean idles =
                    fact.locations().contains(branch.from()) && tracked.stream().allMatch(branch::keeps);
            if (fact.locations().contains(branch.to()) && !fact.branches().contains(index) && !idles) {
                Optional<BranchBounds> bounds = bounds(branch);
                if (bounds.isPresent()) {
                    addStart(bounds.get().image());
                }
            }
        }
    }

    private void addStart(Box image) throws UnmetObligation {
        UnmetObligation.unless(image.bounds(tracked), "a tracked variable may not start finite");
        List<Interval> values = new ArrayList<>();
        tracked.forEach(variable -> values.add(image.side(variable)));
        for (Echo echo : fact.echoes()) {
            values.add(before(echo).over(image.side(echo.variable())).range());
        }
        starts.add(Box.of(
                sides.size(),
                k -> values.get(k)
                        .minus(Interval.point(sides.get(k).midpoint()))
                        .dividedBy(Interval.point(sides.get(k).radius()))));
    }

    public List<Integer> tracked() {
        return tracked;
    }

    public int symbols() {
        return step.symbols();
    }

    /** The range of each coordinate. Its symbol is the distance from the midpoint, over the radius. */
    public List<Interval> sides() {
        return List.copyOf(sides);
    }

    /** Each coordinate after the step, less its midpoint. */
    public List<AffineRow> updates() {
        return List.copyOf(updates);
    }

    /** The tracked variables, the forms, and the s of each nonlinearity. */
    public List<AffineRow> claims() {
        return List.copyOf(claims);
    }

    /** How many of the envelopes a claim may rely on, in the step that it is about. */
    public int envelopesBefore(int claim) {
        return Math.max(0, claim - tracked.size() - fact.forms().size());
    }

    public List<ConvexEnvelope> envelopes() {
        return List.copyOf(envelopes);
    }

    /** The coordinates' symbols after each branch that comes to the locations other than by a step. */
    public List<Box> starts() {
        return List.copyOf(starts);
    }
}
