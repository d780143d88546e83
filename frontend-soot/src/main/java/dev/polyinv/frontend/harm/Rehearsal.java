package dev.polyinv.frontend.harm;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import dev.polyinv.frontend.concrete.Datum;
import dev.polyinv.frontend.concrete.DecodedInstruction;
import dev.polyinv.frontend.concrete.Instance;
import dev.polyinv.frontend.concrete.Surroundings;
import dev.polyinv.frontend.harm.Scenario.Move;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Plays a finding as its test will: from fresh static state, with no call refused, and under each clock and chance that
 * the test can't control. The test takes over the clock only if it must.
 */
final class Rehearsal {
    /** What a reading of a real clock may take: next to nothing, a lost time slice, or loading some classes. */
    private static final ImmutableList<Long> TICKS = ImmutableList.of(50L, 1_300_000L, 30_000_000L);

    /** A test may really take this many nanoseconds. */
    private static final long PATIENCE = 1_000_000_000;

    private static final int SEEDS = 12;
    private static final long WORK = 2 * GrowthRules.LONG_WORK;

    private final Workbench bench;
    private final Scenario scenario;
    private final Symptom symptom;
    private final boolean mayJump;

    Rehearsal(Workbench bench, Suspicion suspicion) {
        this.bench = bench;
        scenario = suspicion.whole();
        symptom = suspicion.symptom();
        mayJump = suspicion.kind() != Harm.Kind.GROWTH;
    }

    Optional<Demonstration> demonstration(Type receiver) {
        Surroundings still = new Surroundings(0, 0);
        if (!shows(still)
                || (still.usedChance
                        && !IntStream.rangeClosed(1, SEEDS).allMatch(seed -> shows(new Surroundings(0, seed))))) {
            return Optional.empty();
        } else if (!still.usedTime()) {
            return Optional.of(new Demonstration(
                    scenario.mapMoves(move -> new Move(0, move.call())), receiver, symptom, Map.of(), false));
        } else if (!still.wasToldTime
                && still.elapsed < PATIENCE
                && TICKS.stream().allMatch(this::showsInRealTime)) {
            return Optional.of(new Demonstration(scenario, receiver, symptom, Map.of(), false));
        }
        return Optional.of(new Demonstration(scenario, receiver, symptom, ImmutableMap.copyOf(still.timedCalls), true))
                .filter(each -> still.timedCalls.entrySet().stream()
                        .allMatch(call -> isReplaceable(call.getKey(), call.getValue())));
    }

    private static boolean isReplaceable(DecodedInstruction site, Surroundings.Timing timing) {
        return site.node instanceof MethodInsnNode call
                && !site.method.owner.isJdk
                && call.desc.endsWith(
                        timing == Surroundings.Timing.SLEEP
                                ? ")V"
                                : timing == Surroundings.Timing.INSTANT ? ")Ljava/time/Instant;" : "()J");
    }

    private boolean showsInRealTime(long tick) {
        Surroundings real = new Surroundings(tick, 0);
        return shows(real) && (tick != TICKS.get(0) || real.elapsed < PATIENCE);
    }

    private boolean shows(Surroundings surroundings) {
        return bench.runAfresh(surroundings, WORK, run -> {
                    run.mayJump = mayJump;
                    return Optional.of(run.play(scenario) && shows(run));
                })
                .orElse(false);
    }

    private boolean shows(Playback run) {
        Datum result = run.result;
        if (result == null) {
            return symptom instanceof Symptom.Throws && run.refusals == 1 && run.badIndex.isPresent();
        } else if (run.refusals > 0) {
            return false;
        } else if (symptom instanceof Symptom.BadResult range) {
            double value = result.ref() instanceof Instance box
                    ? box.get(0).number(box.type.fields.get(0).type())
                    : result.number(scenario.lastMove().call().method().returnType());
            return !(value >= range.low() && value <= range.high());
        }
        return symptom instanceof Symptom.BadState state
                && run
                        .cells(
                                Integer.MAX_VALUE,
                                cell -> cell.value().bits() != 0 && cell.path().equals(state.path()))
                        .stream()
                        .limit(1)
                        .anyMatch(cell ->
                                !(Math.abs(state.holdsBits() ? cell.value().real() : cell.number()) <= state.limit()));
    }
}
