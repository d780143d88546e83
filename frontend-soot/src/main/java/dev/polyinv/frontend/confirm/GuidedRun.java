package dev.polyinv.frontend.confirm;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.BytecodeWitness.Given;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A concrete run that follows the steps of a counterexample, and fills in the loops and calls that the system leaves out. */
final class GuidedRun extends CheckedRun {
    /** An edge to follow, with the values of those of its inputs that matter. */
    record Move(Edge edge, Map<String, Double> values) {
        boolean isLike(Move other) {
            return values.equals(other.values)
                    && edge.call().equals(other.edge.call())
                    && edge.to().head().equals(other.edge.to().head());
        }
    }

    /** A loop that does nothing to the state may take this many turns. */
    private static final int MAX_IDLE_TURNS = 100_000;

    /** A run that has made this many calls with no step of the counterexample has gone astray. */
    private static final int MAX_IDLE_CALLS = 4;

    /** After the last step, the property is tested at this many turns of a loop, and then at its end. */
    private static final int MAX_CHECKED_TURNS = 64;

    private final ControlPoints places;
    private final OpenInputs guesses;
    private final List<Move> moves;
    private final Optional<Site> goal;

    /** How often this step has been given each input of the system. */
    private final Multiset<String> given = HashMultiset.create();

    /** The edge that the run is meant to follow until it next rests. */
    private Edge edge;

    private Move move;
    private int position;

    /** The last of the moves from here on that are given the same. */
    private int lastAlike;

    /** A step may go on past a loop that the system leaves out. */
    private Map<String, Double> previous = Map.of();

    private boolean isUnderWay = true;
    private boolean hasUsedValue;
    private boolean isDone;
    private int idleTurns;
    private int idleCalls;

    /** The goal is where the last step ends. */
    GuidedRun(
            Harness harness,
            Oracle oracle,
            ControlPoints places,
            OpenInputs guesses,
            List<Move> moves,
            Optional<Site> goal) {
        super(harness, oracle);
        this.places = places;
        this.guesses = guesses;
        this.moves = moves;
        this.goal = goal;
        move = moves.get(0);
        edge = move.edge;
    }

    @Override
    boolean restsAt(Machine at, Loop loop) {
        return places.isHead(at.top().site());
    }

    @Override
    Method callee() {
        return edge.call().orElseThrow(Stop::new);
    }

    @Override
    boolean tests(Place place) {
        return position == moves.size() - 1 && (idleTurns < MAX_CHECKED_TURNS || place.kind() != Node.Kind.LOOP_HEAD);
    }

    /** The last move is left to the interpreter, which tests the property. */
    @Override
    long steadySteps() {
        if (!isUnderWay
                || position == 0
                || !move.edge.to().head().equals(move.edge.from().orElseThrow().head())) {
            return 0;
        }
        lastAlike = Math.max(lastAlike, position);
        while (lastAlike + 2 < moves.size() && moves.get(lastAlike + 1).isLike(move)) {
            lastAlike++;
        }
        return (long) lastAlike - position;
    }

    @Override
    void skip(long steps) {
        position += (int) steps;
        move = moves.get(position);
    }

    @Override
    void next(Optional<Site> head) {
        edge = edgeFrom(head);
        given.clear();
    }

    private Edge edgeFrom(Optional<Site> place) {
        // A call that has left its loop too soon hasn't made the step, and the next call may.
        if (isUnderWay
                && (hasUsedValue
                        || place.equals(move.edge.to().head())
                        || place.isPresent()
                        || move.edge.from().isEmpty())) {

            idleTurns = 0;
            idleCalls = 0;
            isDone = position == moves.size() - 1;
            previous = move.values;
            move = isDone ? move : moves.get(++position);
        } else if (++idleTurns > MAX_IDLE_TURNS || (place.isEmpty() && ++idleCalls > MAX_IDLE_CALLS)) {
            throw new Stop();
        }
        hasUsedValue = false;
        Optional<Site> wanted = isBroken()
                ? Optional.empty()
                : isDone ? goal : move.edge.from().orElseThrow(Stop::new).head();
        isUnderWay = !isDone && !isBroken() && place.equals(wanted);
        return isUnderWay
                ? move.edge
                : places.toward(place, wanted)
                        .filter(way -> !place.equals(wanted))
                        .orElseThrow(Stop::new);
    }

    @Override
    Constant choose(String name, NumberType type, Enclosure range) {
        String stem = places.knownAs(Given.placeOf(name));
        int count = given.add(stem, 1) + 1;
        return new Constant(type, pick(count == 1 ? stem : stem + "#" + count, type, range));
    }

    @Override
    public boolean frees(String name, Value held) {
        return !given.contains(name) && onEdge(name).isPresent();
    }

    private Optional<Input> onEdge(String name) {
        return edge.path().inputs().stream()
                .filter(input -> input.name().equals(name))
                .findFirst();
    }

    private double pick(String name, NumberType type, Enclosure range) {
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
        Optional<Enclosure> seen = input.map(edge.path().ranges()::of).or(() -> places.range(name));
        if (seen.isEmpty() && name.contains(Slot.Hidden.LENGTH.suffix())) {
            return BytecodeWitness.AMPLE;
        }

        return guesses.pick(
                Given.placeOf(name),
                type,
                type.isWhole(),
                seen.flatMap(each -> each.range().intersect(range.range())).orElse(range.range()));
    }

    /** The system has shown that such a test makes no difference, or the run would be no counterexample. */
    @Override
    public boolean outcome(Test test, int line) {
        return ControlPoints.outcome(edge, line).orElse(true);
    }
}
