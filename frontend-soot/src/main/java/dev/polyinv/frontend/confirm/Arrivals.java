package dev.polyinv.frontend.confirm;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import soot.Local;
import soot.ValueBox;

/**
 * When each object from outside has come. The code may read one long after that, when a later argument or result has the
 * same name. Objects are numbered in the order in which they are made.
 */
final class Arrivals {
    private static final String CALLS = "";

    /** For calls from outside, and for the results of each name: the number of each, by the objects made before it. */
    private final Map<String, NavigableMap<Integer, Integer>> series = new HashMap<>();

    void call(Machine machine) {
        add(CALLS, machine);
    }

    void result(String name, Machine machine) {
        add(name, machine);
    }

    private void add(String name, Machine machine) {
        NavigableMap<Integer, Integer> numbers = series.computeIfAbsent(name, key -> new TreeMap<>());
        numbers.put(
                machine.heap.allocated(),
                numbers.isEmpty() ? 0 : numbers.lastEntry().getValue() + 1);
    }

    /** The objects have been numbered anew. */
    void clear() {
        series.clear();
    }

    /** The {@linkplain Given#age age} of a part that the machine's current statement reads. */
    int ageOf(String place, Machine machine) {
        int call = place.lastIndexOf("()");
        NavigableMap<Integer, Integer> numbers = series.get(call < 0 ? CALLS : place.substring(0, call + 2));
        Frame frame = machine.top();
        for (ValueBox use : numbers == null
                ? List.<ValueBox>of()
                : frame.code.statement(frame.position).getUseBoxes()) {
            if (use.getValue() instanceof Local local
                    && frame.registers[local.getNumber()] instanceof Value.Ref object
                    && machine.heap.header(object).origin() instanceof Origin.Outside origin
                    && place.startsWith(origin.name())
                    && requireNonNull(numbers).lowerKey(object.id()) != null) {
                return numbers.lastEntry().getValue()
                        - numbers.lowerEntry(object.id()).getValue();
            }
        }
        return 0;
    }
}
