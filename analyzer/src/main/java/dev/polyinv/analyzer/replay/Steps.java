package dev.polyinv.analyzer.replay;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.engine.simulate.Counterexample.Stretch;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Stepper;
import dev.polyinv.property.Property;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a counterexample, the entry branch first, as the system takes them. They are computed anew by each
 * iterator, since a run may have millions. They end early at a step that the code can't really take.
 */
public record Steps(Pps system, Counterexample run) implements Iterable<Steps.Step> {
    /**
     * One step.
     *
     * @param branch the branch that it takes, as an index into the system's
     * @param inputs the value of each of that branch's inputs, by name
     * @param state the value of each state variable after it
     */
    public record Step(int branch, Map<String, Double> inputs, ImmutableDoubleArray state) {}

    /** Whether the run can be taken to its end, ends as the counterexample says, and there breaks the property. */
    public boolean breaks(Property property) {
        long taken = 0;
        long ticks = 0;
        Step last = null;
        for (Step step : this) {
            ticks += property.timing().ticks(system.branches().get(step.branch).from()) ? 1 : 0;
            last = step;
            taken++;
        }
        long written = run.inputs().stream().mapToLong(Stretch::repeat).sum();
        return last != null
                && written == run.steps()
                && taken == written + 1
                && system.branches().get(last.branch).to() == run.location()
                && property.horizon().contains(ticks)
                && isStated(last.state)
                && property.isBrokenAt(run.location(), last.state.toArray());
    }

    private boolean isStated(ImmutableDoubleArray state) {
        return run.state().entrySet().stream()
                .allMatch(stated -> IntStream.range(0, system.dimension())
                        .anyMatch(k -> system.name(k).equals(stated.getKey())
                                && Double.compare(state.get(k), stated.getValue()) == 0));
    }

    @Override
    public Iterator<Step> iterator() {
        return new Walk();
    }

    /** What a caller decides of a step. Guards decide the rest. */
    private record Intent(String call, List<String> choices, int inputs) {
        static Intent of(Branch branch) {
            List<String> choices = branch.body().stream()
                    .flatMap(each -> each instanceof Choice choice ? Stream.of(choice.description()) : Stream.empty())
                    .toList();
            return new Intent(branch.label(), choices, branch.inputs().size());
        }
    }

    /** A branch that a real run may take after at least {@code from} and fewer than {@code until} steps at its source. */
    private record Way(int index, Branch branch, Intent intent, Stepper stepper, long from, long until) {
        static Way of(int index, Branch branch) {
            long from = 0;
            long until = branch.inputs().stream().allMatch(Input::realizable) ? Long.MAX_VALUE : 0;
            for (Instruction instruction : branch.body()) {
                if (instruction instanceof Choice choice) {
                    from = Math.max(from, choice.from());
                    until = Math.min(until, choice.until());
                }
            }
            return new Way(index, branch, Intent.of(branch), new Stepper(branch), from, until);
        }
    }

    private final class Walk extends AbstractIterator<Step> {
        private final List<Way> ways = IntStream.range(0, system.branches().size())
                .mapToObj(index -> Way.of(index, system.branches().get(index)))
                .toList();
        private final Iterator<Stretch> stretches = run.inputs().iterator();
        private List<Way> candidates = List.of(ways.get(run.entry()));
        private Map<String, Double> inputs = ImmutableMap.copyOf(Maps.filterKeys(
                run.start(),
                name -> system.branches().get(run.entry()).inputs().stream()
                        .anyMatch(input -> input.name().equals(name))));
        private long left = 1;
        private int location = Branch.ENTRY;
        private long dwell;
        private ImmutableDoubleArray state = ImmutableDoubleArray.of();

        @Override
        protected @Nullable Step computeNext() {
            while (left <= 0) {
                if (!stretches.hasNext()) {
                    return endOfData();
                }
                begin(stretches.next());
            }
            left--;
            for (Way way : candidates) {
                Optional<ImmutableDoubleArray> next =
                        way.branch.from() == location && way.from <= dwell && dwell < way.until
                                ? way.stepper.step(state, inputs)
                                : Optional.empty();
                if (next.isPresent()) {
                    dwell = way.branch.to() == location ? dwell + 1 : 0;
                    location = way.branch.to();
                    state = next.get();
                    return new Step(way.index, inputs, state);
                }
            }
            return endOfData();
        }

        /** Each step of a stretch goes along its own branch if it can, or else along the first one of the same intent. */
        private void begin(Stretch stretch) {
            Way own = ways.get(stretch.branch());
            candidates = Stream.concat(
                            Stream.of(own),
                            ways.stream().filter(way -> way.index != own.index && way.intent.equals(own.intent)))
                    .toList();
            inputs = stretch.values();
            left = stretch.repeat();
        }
    }
}
