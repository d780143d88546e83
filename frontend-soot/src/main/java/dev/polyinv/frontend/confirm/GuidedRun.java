package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.effects.Form;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.heap.Snapshot;
import dev.polyinv.frontend.system.Demands;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A concrete run that follows the steps of a counterexample, and fills in the loops and calls that the system leaves out. */
final class GuidedRun extends ConcreteRun {
    /** An edge to follow, with the values of those of its inputs that matter. */
    record Move(Edge edge, Map<String, Double> values) {}

    /** A loop that does nothing to the state may take this many turns. */
    private static final int MAX_IDLE_TURNS = 100_000;

    /** A run that has made this many calls with no step of the counterexample has gone astray. */
    private static final int MAX_IDLE_CALLS = 4;

    /** After the last step, the property is tested at this many turns of a loop, and then at its end. */
    private static final int MAX_CHECKED_TURNS = 64;

    private final Demands demands;
    private final Guesses guesses;
    private final Iterator<Move> moves;
    private final Optional<Site> goal;
    private final boolean isOfSteps;

    private Move move;

    /** A step may go on past a loop that the system leaves out. */
    private Map<String, Double> previous = Map.of();

    private boolean isUnderWay = true;
    private boolean hasUsedValue;
    private boolean isDone;
    private long steps;
    private int idleTurns;
    private int idleCalls;
    private boolean isBroken;
    private boolean holdsAfterTheCall;

    /** The goal is where the last step ends. */
    GuidedRun(
            Explorer explorer,
            Places places,
            Demands demands,
            Guesses guesses,
            Move first,
            Iterator<Move> moves,
            Optional<Site> goal) {
        super(explorer, places, first.edge);
        this.demands = demands;
        this.guesses = guesses;
        this.moves = moves;
        this.goal = goal;
        isOfSteps = explorer.plan().form() == Form.STEP;
        move = first;
    }

    boolean breaksTheProperty() {
        return isBroken;
    }

    /** Whether the property is broken only at a loop within a call. */
    boolean holdsAfterTheCall() {
        return holdsAfterTheCall;
    }

    long steps() {
        return steps;
    }

    @Override
    void visit(Place place, Supplier<List<Snapshot.Cell>> cells) {
        boolean isWithinCall = place.kind() == Node.Kind.LOOP_HEAD;
        if (isBroken) {
            if (!isWithinCall && !place.kind().isDeadEnd()) {
                holdsAfterTheCall = !demands.isBrokenBy(cells.get());
                throw new Stop();
            }
        } else if (!moves.hasNext()
                && (idleTurns < MAX_CHECKED_TURNS || !isWithinCall)
                && demands.isBrokenBy(cells.get())) {
            isBroken = true;
            if (!(isOfSteps && isWithinCall)) {
                throw new Stop();
            }
        }
    }

    @Override
    Edge next(Optional<Site> place) {
        // A call that has left its loop too soon hasn't made the step, and the next call may.
        if (isUnderWay
                && (hasUsedValue
                        || place.equals(move.edge.to().head())
                        || place.isPresent()
                        || move.edge.from().isEmpty())) {
            steps++;
            idleTurns = 0;
            idleCalls = 0;
            isDone = !moves.hasNext();
            previous = move.values;
            move = isDone ? move : moves.next();
        } else if (++idleTurns > MAX_IDLE_TURNS || (place.isEmpty() && ++idleCalls > MAX_IDLE_CALLS)) {
            throw new Stop();
        }
        hasUsedValue = false;
        Optional<Site> wanted = isBroken
                ? Optional.empty()
                : isDone ? goal : move.edge.from().orElseThrow(Stop::new).head();
        isUnderWay = !isDone && !isBroken && place.equals(wanted);
        return isUnderWay
                ? move.edge
                : places.toward(place, wanted)
                        .filter(edge -> !place.equals(wanted))
                        .orElseThrow(Stop::new);
    }

    @Override
    double choose(String name, NumberType type, Enclosure range) {
        Double known = (isUnderWay ? move.values : previous).get(name);
        if (known != null
                && (type.represents(known)
                        && (Double.isNaN(known)
                                ? range.mayBeNaN()
                                : range.range().contains(known)))) {
            hasUsedValue = true;
            return known;
        }
        Optional<Input> input = onEdge(name);
        Optional<Enclosure> seen = input.map(edge().path().ranges()::of).or(() -> places.range(name));
        if (seen.isEmpty() && name.contains(Slot.Hidden.LENGTH.suffix())) {
            return Guesses.LARGE;
        }

        return guesses.pick(
                Places.stem(name),
                type,
                type.isWhole(),
                seen.flatMap(each -> each.range().intersect(range.range())).orElse(range.range()));
    }

    /** The system has shown that such a test makes no difference, or the run would be no counterexample. */
    @Override
    public boolean outcome(int line) {
        return Places.outcome(edge(), line).orElse(true);
    }

    @Override
    public boolean enablesAssertions() {
        return false;
    }

    @Override
    public void notice(Hazard hazard, int line) {}
}
