package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.heap.Snapshot;
import dev.polyinv.frontend.heap.Snapshot.Cell;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Ranges;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.model.Enclosure;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A point where control rests, with a heap of one shape. It sums up all arrivals: a cell is a constant if it always has
 * been, and cells that have always been equal share the variable of the first of them.
 */
public final class Node {
    public enum Kind {
        LOOP_HEAD,
        /** The head of an unrolled loop that changes no name of the property. The paths go on past it. */
        PASSED_HEAD,
        /** Before the first call, and after each that gives no result that the property names. */
        REST,
        AFTER_CALL,
        /** An element that a call has written into its argument. The paths go on past it. */
        WRITTEN_ELEMENT,
        /** An operation that may come to a hazard. The paths go on past it. */
        HAZARD;

        public boolean isDeadEnd() {
            return this == PASSED_HEAD || this == WRITTEN_ELEMENT || this == HAZARD;
        }
    }

    /** A site is a node where the property, or its part about fields, must hold. */
    public record Place(Kind kind, String name, int line, boolean isSite) {}

    /** Enough for a parameter, a flag or a clamp. */
    private static final int GROWTHS = 2;

    private final Place place;
    private final Pace.Count count;
    private final Snapshot first;
    private final Map<State, Integer> variables = new LinkedHashMap<>();
    private final List<Value> values = new ArrayList<>();
    private final List<Enclosure> ranges = new ArrayList<>();
    private final int[] growths;
    private final BitSet naturals = new BitSet();

    Node(Place place, Pace.Count count, Snapshot first, Ranges known) {
        this.count = count;
        this.place = place;
        this.first = first;
        growths = new int[first.cells().size()];
        Map<Value, Value> shared = new HashMap<>();
        for (Cell cell : first.cells()) {
            int index = values.size();
            Optional<Term> term = Scalars.term(cell.value());
            term.ifPresent(number -> variables.put(new State(cell.name(), number.type()), index));
            boolean varies =
                    term.filter(number -> !(number instanceof Term.Constant)).isPresent();
            values.add(varies ? shared.computeIfAbsent(cell.value(), key -> variable(cell, key)) : cell.value());
            ranges.add(term.map(known::of).orElse(Enclosure.ANY));
            naturals.set(index, term.filter(known::isNatural).isPresent());
        }
    }

    public Place place() {
        return place;
    }

    /** Whether each path from here begins a step that the claim counts. */
    public boolean beginsSteps() {
        return count != Pace.Count.NONE;
    }

    /** Whether even such a step that does nothing must be kept. */
    public boolean keepsIdleSteps() {
        return count == Pace.Count.EXACT;
    }

    /** The loop head where control stands. Empty between calls, and at a dead end. */
    public Optional<Site> head() {
        return first.head();
    }

    /** One for each cell that holds a number, whether or not it varies. */
    public List<State> variables() {
        return List.copyOf(variables.keySet());
    }

    public boolean has(State variable) {
        return variables.containsKey(variable);
    }

    /** Whether the name has a value here although it has no cell. */
    public boolean hides(State variable) {
        return !has(variable) && first.hides(variable.name());
    }

    /** The cell as it was at the first arrival. */
    public Cell cell(State variable) {
        return first.cells().get(index(variable));
    }

    /** What paths from here read in a cell: a constant, its own variable, or that of an equal cell. */
    public Term value(State variable) {
        return Scalars.term(values.get(index(variable))).orElseThrow();
    }

    public Enclosure range(State variable) {
        return ranges.get(index(variable));
    }

    /** Whether the heap here holds an object of this origin. */
    public boolean holds(Origin origin) {
        return headers().stream().anyMatch(header -> header.origin().equals(origin));
    }

    /** Those of the first arrival, which stand for the objects of all others. */
    List<Header> headers() {
        return first.headers();
    }

    int index(State variable) {
        return Optional.ofNullable(variables.get(variable)).orElseThrow();
    }

    /** Takes in another arrival. False if it was covered already. */
    boolean join(Snapshot arrival, Ranges known, Precision precision) {
        boolean changed = false;
        Map<List<Value>, Value> shared = new HashMap<>();
        for (int k = 0; k < values.size(); k++) {
            Cell cell = first.cells().get(k);
            Value old = values.get(k);
            Value now = arrival.cells().get(k).value();
            Optional<Term> term = Scalars.term(now);
            Value joined;
            if (term.isEmpty()) {
                joined = join(old, now);
            } else {
                boolean constant = old.equals(now) && Scalars.term(old).orElseThrow() instanceof Term.Constant;
                joined = constant ? old : shared.computeIfAbsent(List.of(old, now), key -> variable(cell, now));
                changed |= widen(
                        k,
                        known.of(term.get()),
                        term.get(),
                        precision.walkers.has(cell.name()) ? Limits.WALKED_LENGTH : GROWTHS);
                if (naturals.get(k) && !known.isNatural(term.get())) {
                    naturals.clear(k);
                    changed = true;
                }
            }
            changed |= !joined.equals(values.set(k, joined));
        }
        return changed;
    }

    /** A machine that stands for every arrival so far. */
    Machine resume() {
        Machine machine = first.resume(values);
        variables.forEach((variable, index) -> {
            if (value(variable).equals(variable)) {
                machine.path.ranges().narrow(variable, ranges.get(index));
                if (naturals.get(index)) {
                    machine.path.ranges().noteNatural(variable);
                }
            }
        });
        return machine;
    }

    /** A range may grow so many times. Then it is given up. */
    private boolean widen(int cell, Enclosure arriving, Term term, int limit) {
        Enclosure old = ranges.get(cell);
        Enclosure hull = Ranges.hull(old, arriving);
        if (hull.equals(old)) {
            return false;
        }
        ranges.set(cell, ++growths[cell] > limit ? Enclosure.any(term.type()) : hull);
        return true;
    }

    private static Value variable(Cell cell, Value like) {
        return Scalars.withTerm(
                like, new State(cell.name(), Scalars.term(like).orElseThrow().type()));
    }

    private static Value join(Value old, Value now) {
        if (old instanceof Value.Opaque a
                && now instanceof Value.Opaque b
                && a.type().equals(b.type())) {
            return new Value.Opaque(a.type(), a.mayBeNull() || b.mayBeNull(), a.reason());
        }
        return old.equals(now) ? old : Value.Opaque.ANY;
    }
}
