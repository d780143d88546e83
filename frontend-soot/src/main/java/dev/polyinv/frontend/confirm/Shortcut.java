package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.heap.Snapshot;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Takes a run far ahead while it is given the same at each step. It traces one period into a {@link StraightLine}, and
 * advances that. The state that comes out is the one that the interpreter would have reached.
 */
final class Shortcut {
    /** The machine is at rest, so many steps later. */
    record Jump(Machine machine, long steps, boolean isFixedPoint) {}

    /** The interpreter makes this many steps between jumps, at which the property is tested. */
    private static final int STEPS_BETWEEN = 4;

    /** A recurrence whose guards fail sooner wasn't worth its trace. */
    private static final int LEAST_TURNS = 32;

    private static final int STRETCH = 3;
    private static final int LONGEST_PERIOD = 1024;

    /** A trace shows which cells change, and may have to be repeated for those that only then depend on a symbol. */
    private static final int MAX_TRACES = 4;

    private final CheckedRun run;
    private int period = 1;

    /** The count of the run's steps at which the next try is due. */
    private long due;

    /** The steps to wait after a try has failed. */
    private long pause = STEPS_BETWEEN;

    Shortcut(CheckedRun run) {
        this.run = run;
    }

    /** A try takes as long as the state is large, so a long array makes it wait. */
    boolean isDue(long steady) {
        return steady >= LEAST_TURNS
                && run.log.count() >= due
                && run.log.last().repeat() >= Math.max(STEPS_BETWEEN, run.machine().longestArray)
                && run.log.last().values().stream().allMatch(given -> given.age() == 0);
    }

    /** It goes a few times as far as the stretch has come, so that the property is tested at each order of magnitude. */
    Optional<Jump> take(Snapshot state, long steady) {
        long behind = run.log.last().repeat();
        Deque<Integer> periods = new ArrayDeque<>(List.of(period));
        Set<Integer> tried = new HashSet<>(periods);
        while (!periods.isEmpty()) {
            int steps = periods.remove();
            Map<Integer, Term> symbols = new TreeMap<>();
            Optional<StraightLine> traced = trace(state, steps, symbols);
            if (traced.isEmpty()) {
                continue;
            }
            StraightLine recurrence = traced.get();
            long wanted = Math.min(
                    steady / steps, symbols.isEmpty() ? steady : Math.max(LEAST_TURNS, STRETCH * behind / steps));
            long turns = recurrence.advance(wanted, run.workspace.budget(), run::mayJumpOn);
            if (turns >= LEAST_TURNS) {
                period = steps;
                pause = STEPS_BETWEEN;
                due = run.log.count() + turns * steps + steps + STEPS_BETWEEN;
                Map<Integer, Term> reached = new HashMap<>();
                symbols.forEach((cell, symbol) -> reached.put(cell, recurrence.value(symbol)));
                return Optional.of(new Jump(resume(state, reached), turns * steps, symbols.isEmpty()));
            }
            // A modulus, a limit or a mask tells after how many steps the same tests go the same way again.
            Stream.concat(Stream.of(1L), recurrence.wholeConstants().flatMap(each -> Stream.of(each, each + 1)))
                    .filter(each -> each > 0 && each <= Math.min(LONGEST_PERIOD, behind))
                    .map(Long::intValue)
                    .sorted()
                    .filter(each -> steps == period && tried.add(each))
                    .forEach(periods::add);
        }
        pause = Math.max(2 * pause, state.cells().size());
        due = run.log.count() + pause;
        return Optional.empty();
    }

    /** Fills in a symbol for each cell that changes. */
    private Optional<StraightLine> trace(Snapshot state, int steps, Map<Integer, Term> symbols) {
        Map<Term, Constant> values = new LinkedHashMap<>();
        for (int pass = 0; pass < MAX_TRACES; pass++) {
            StepTracer tracer = new StepTracer(run, state.head(), steps, values);
            tracer.resume(resume(state, symbols));
            Snapshot end = tracer.end().orElse(null);
            if (end == null || !end.shape().equals(state.shape())) {
                return Optional.empty();
            }
            Map<Term, Term> updates = new LinkedHashMap<>();
            int known = symbols.size();
            for (int cell = 0; cell < state.cells().size(); cell++) {
                Value before = state.cells().get(cell).value();
                Value after = end.cells().get(cell).value();
                Optional<Term> number = Scalars.term(before);
                if (symbols.containsKey(cell)) {
                    updates.put(symbols.get(cell), Scalars.term(after).orElseThrow());
                } else if (number.orElse(null) instanceof Constant constant && !before.equals(after)) {
                    Term symbol = symbol(cell, constant.type());
                    symbols.put(cell, symbol);
                    values.put(symbol, constant);
                } else if (number.isEmpty() && !before.equals(after)) {
                    return Optional.empty();
                }
            }
            if (symbols.size() == known) {
                return StraightLine.of(values, updates, tracer.guards());
            }
        }
        return Optional.empty();
    }

    private static Term symbol(int cell, NumberType type) {
        return new Term.Input("(cell " + cell + ")", type, Term.Source.GIVEN, Enclosure.any(type), 0, Optional.empty());
    }

    /** A number that wasn't known may have changed in any way. */
    static Machine resume(Snapshot state, Map<Integer, Term> changes) {
        List<Value> values = new ArrayList<>();
        for (Snapshot.Cell cell : state.cells()) {
            Term term = changes.get(values.size());
            Term old = Scalars.term(cell.value()).orElse(null);
            if (old != null && !(old instanceof Constant)) {
                term = new Term.Input(
                        "(unknown cell " + values.size() + ")",
                        old.type(),
                        Term.Source.UNMODELLED,
                        Enclosure.any(old.type()),
                        0,
                        Optional.empty());
            }
            values.add(term == null ? cell.value() : Scalars.withTerm(cell.value(), term));
        }
        return state.resume(values);
    }
}
