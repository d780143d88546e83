package dev.polyinv.campaign.compare;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import dev.polyinv.campaign.compare.Disagreement.Kind;
import dev.polyinv.campaign.generate.Program;
import dev.polyinv.campaign.generate.Program.Call;
import dev.polyinv.campaign.run.Batch;
import dev.polyinv.campaign.run.Observation;
import dev.polyinv.campaign.run.Stimulus;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.engine.simulate.Counterexample.Stretch;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Feeds a counterexample to the real program. An input that it doesn't give must not matter. */
public final class Script implements Stimulus {
    /** Longer runs would fill the heap with their traces. */
    private static final int MAX_STEPS = 100_000;

    private final List<Stretch> steps = new ArrayList<>();
    private final Multiset<String> calls = HashMultiset.create();
    private final boolean makesSubclass;
    private int time;

    private Script(Counterexample counterexample, Pps system) {
        makesSubclass = system.branches().get(counterexample.entry()).label().contains(Program.SUBCLASS);
        // The start also lists the first state, which no caller gives.
        List<String> given = system.branches().get(counterexample.entry()).inputs().stream()
                .map(Input::name)
                .toList();
        steps.add(new Stretch("", Maps.filterKeys(counterexample.start(), given::contains), 1, 0));
        counterexample.inputs().forEach(each -> steps.addAll(Collections.nCopies((int) each.repeat(), each)));
    }

    /** A counterexample doesn't say how its choices fall, how long its buffers are, or how often its entry passes an earlier loop's head. */
    public static boolean determinesRun(Counterexample counterexample, Program program, Pps system) {
        return counterexample.steps() <= MAX_STEPS
                && program.stepsPerProbe() == 1
                && IntStream.range(0, system.locations().size())
                        .noneMatch(other -> other != counterexample.location()
                                && system.from(other).isEmpty())
                && system.branches().stream()
                        .flatMap(branch -> branch.body().stream())
                        .noneMatch(Choice.class::isInstance);
    }

    /** The real run must end with the objective above the bound, or not finite. */
    public static void confirm(Counterexample counterexample, double bound, Program program, Pps system, Batch batch)
            throws Disagreement {
        int length = (int) counterexample.steps() + 1;
        List<Observation> trace = batch.run(program, new Script(counterexample, system), length);
        Observation last = trace.get(trace.size() - 1);
        if (trace.size() < length
                || (Objective.isFinite(last) && Objective.value(program, last).compareTo(new BigDecimal(bound)) <= 0)) {
            throw new Disagreement(
                    Kind.WRONG_COUNTEREXAMPLE, counterexample + " really ends with " + last + ", within " + bound);
        }
    }

    @Override
    public double forMethod(String name) {
        int earlier = calls.add(name, 1);
        return given(name + (earlier == 0 ? "" : "#" + (earlier + 1)), 1);
    }

    @Override
    public double within(String name, String type, double lo, double hi) {
        return given(name, type.equals("float") ? (float) hi : hi);
    }

    @Override
    public Call nextCall(List<Call> options) {
        return options.stream()
                .filter(call -> steps.get(time).call().startsWith(call.method() + "("))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public int bufferLength() {
        return 0;
    }

    @Override
    public Output output() {
        return Output.SEPARATE;
    }

    @Override
    public boolean makesSubclass() {
        return makesSubclass;
    }

    @Override
    public void advance() {
        time++;
        calls.clear();
    }

    private double given(String name, double otherwise) {
        return steps.get(time).values().entrySet().stream()
                .filter(entry -> Step.plainName(entry.getKey()).equals(name))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(otherwise);
    }
}
