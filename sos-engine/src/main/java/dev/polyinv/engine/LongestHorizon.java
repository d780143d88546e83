package dev.polyinv.engine;

import com.google.common.math.LongMath;
import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.engine.time.DriftProver;
import dev.polyinv.engine.time.PowerProver;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Finds how long a loop with no damping can be proved to keep a property. */
public final class LongestHorizon {
    /** Months at a kilohertz. The tries near it take about a second each. */
    private static final int MAX_EXPONENT = 10;

    /** Each try is guessed from runs of this many steps. */
    private static final long SIMULATED = 100;

    private final Pps system;
    private final Property property;
    private final Settings settings;
    private final Work work;
    private final Observation seen;

    private LongestHorizon(Pps system, Property property, Settings settings, Work work) {
        this.system = system;
        this.property = property;
        this.settings = settings;
        this.work = work;
        seen = Simulator.explore(system, within(SIMULATED).onlyBounded(), Simulator.Effort.BRIEF, work);
    }

    /** Whether the system has a loop that neither contracts nor grows, so that a search may be worth its time. */
    public static boolean mayExist(Pps system, Observation seen, Work work) {
        return Stability.seemsMarginal(Knowledge.none(system, Arithmetic.JVM, work), seen);
    }

    /**
     * The greatest last step with one significant digit for which the quick provers prove the property.
     *
     * @param property its timing must have the heads
     */
    public static OptionalLong find(Pps system, Property property, Settings settings, Work work) {
        LongestHorizon search = new LongestHorizon(system, property, settings, work);
        long[] horizons = IntStream.rangeClosed(1, MAX_EXPONENT)
                .mapToLong(exponent -> LongMath.pow(10, exponent))
                .flatMap(unit -> LongStream.rangeClosed(1, 9).map(digit -> digit * unit))
                .filter(last -> last > property.horizon().after() && last <= LongMath.pow(10, MAX_EXPONENT))
                .toArray();
        int proved = -1;
        for (int open = horizons.length; open - proved > 1 && !work.isExhausted(); ) {
            int middle = (proved + open) / 2;
            if (search.proves(horizons[middle])) {
                proved = middle;
            } else {
                open = middle;
            }
        }
        return proved < 0 ? OptionalLong.empty() : OptionalLong.of(horizons[proved]);
    }

    private Property within(long last) {
        return property.with(property.timing()
                .over(new Horizon(
                        last > property.horizon().after() ? property.horizon().after() : 0, last)));
    }

    private boolean proves(long last) {
        Task task = new Task(within(last), List.of(), seen, settings, work, activity -> {});
        Knowledge known =
                BoxProver.plain(Knowledge.none(system, property.timing(), settings.arithmetic(), work), property);
        for (Prover prover : List.of(PowerProver.QUICK, new DriftProver())) {
            known = prover.attempt(task, known).known();
            if (task.prove(known).isPresent()) {
                return true;
            }
        }
        return false;
    }
}
