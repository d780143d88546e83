package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.heap.Snapshot.Interest;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;

/** A short concrete run on plain or extreme inputs, which notes what goes wrong on the way. */
final class TrialRun extends ConcreteRun {
    enum Values {
        GREATEST,
        LEAST,
        RANDOM
    }

    /** For a count or a length that nothing limits. */
    private static final int PLAIN_COUNT = 1000;

    private final ControlPoints places;
    private final Values inputs;
    private final Set<String> signals;
    private final Random random;
    private final Map<Integer, Hazard> found;
    private final Set<String> given = new HashSet<>();
    private Edge edge;

    /** The signals are the inputs of the system, which take any value of their type unless something limits them. */
    TrialRun(
            Harness harness,
            ControlPoints places,
            Edge entry,
            Values inputs,
            Set<String> signals,
            Random random,
            Map<Integer, Hazard> found) {
        super(harness);
        this.places = places;
        edge = entry;
        this.inputs = inputs;
        this.signals = signals;
        this.random = random;
        this.found = found;
    }

    /** Only the call that an edge starts with matters here, since the values decide the rest. */
    @Override
    void rest(Optional<Site> place, Supplier<Interest> interest) {
        List<Edge> edges = places.leaving(place);
        if (edges.isEmpty()) {
            throw new Stop();
        }
        boolean repeats =
                inputs != Values.RANDOM && place.isEmpty() && edge.call().isPresent();
        edge = repeats ? edge : edges.get(random.nextInt(edges.size()));
        given.clear();
    }

    @Override
    boolean restsAt(Machine at, Loop loop) {
        return places.isHead(at.top().site());
    }

    @Override
    Method nextCall() {
        return edge.call().orElseThrow(Stop::new);
    }

    @Override
    void visit(Machine at, Place place, Supplier<Interest> interest) {}

    @Override
    public boolean frees(String name, Value held) {
        return !given.contains(name)
                && edge.path().inputs().stream().anyMatch(input -> input.name().equals(name));
    }

    @Override
    public Constant value(String name, NumberType type, Enclosure range) {
        given.add(name);
        return new Constant(type, choose(places.knownAs(name), type, range));
    }

    private double choose(String name, NumberType type, Enclosure declared) {
        Interval range = places.range(name)
                .flatMap(each -> each.range().intersect(declared.range()))
                .orElse(declared.range());
        boolean isLimited = range.magnitude() < (type == NumberType.INT ? Integer.MAX_VALUE : 0x1p62);
        if (name.contains(Slot.Hidden.IS_NULL.suffix())) {
            return range.lo();
        } else if (!isLimited && !(type == NumberType.INT && signals.contains(name))) {
            double plain = name.contains(Slot.Hidden.LENGTH.suffix()) || inputs == Values.GREATEST
                    ? PLAIN_COUNT
                    : random.nextInt(2);
            return Math.max(range.lo(), Math.min(range.hi(), plain));
        }
        double share = switch (inputs) {
            case GREATEST -> 1;
            case LEAST -> 0;
            case RANDOM -> random.nextBoolean() ? random.nextInt(2) : random.nextDouble();
        };
        double value = (1 - share) * range.lo() + share * range.hi();
        return Math.max(range.lo(), Math.min(range.hi(), type.cast(type.isWhole() ? Math.rint(value) : value)));
    }

    /** What follows a guess might never happen. */
    @Override
    public boolean outcome(Test test, int line) {
        throw new Stop();
    }

    @Override
    public boolean enablesAssertions() {
        return true;
    }

    @Override
    public void notice(Hazard hazard, int line) {
        found.putIfAbsent(line, hazard);
    }
}
