package dev.polyinv.frontend.harm;

import com.google.common.math.LongMath;
import dev.polyinv.frontend.concrete.Datum;
import dev.polyinv.frontend.concrete.Observations;
import dev.polyinv.frontend.concrete.Observations.Guard;
import dev.polyinv.frontend.concrete.Taint;
import dev.polyinv.frontend.harm.Scenario.Move;
import dev.polyinv.frontend.harm.Scenario.Stretch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.objectweb.asm.Type;

/**
 * Plays billions of equal rounds by jumps. It plays two periods, and if each whole number of the state has moved by the
 * same in both, it moves them on by many more. A jump stops short of the first test that would turn out otherwise.
 */
final class FastForward {
    private static final int MAX_PERIOD = 1024;
    private static final int MAX_JUMPS = 60;
    private static final int WARM_UP = 16;

    /** A jump multiplies the rounds played by at most this, so that a wrap in a derived number shows soon after it starts. */
    private static final int REACH = 7;

    private final Playback run;
    private final Stretch stretch;
    private long round;

    FastForward(Playback run, Stretch stretch) {
        this.run = run;
        this.stretch = stretch;
    }

    boolean play() {
        Optional<List<Guard>> first = advance(WARM_UP);
        if (first.isEmpty()) {
            return false;
        }
        long period = period(first.get());
        for (int jump = 0; jump < MAX_JUMPS; jump++) {
            if (stretch.times() - round < 4 * period) {
                return advance(stretch.times() - round).isPresent();
            } else if (!jump(period)) {
                return false;
            }
        }
        return false;
    }

    private Optional<List<Guard>> advance(long rounds) {
        List<Guard> guards = new ArrayList<>();
        run.seen.guards = guards;
        boolean goesOn = run.rounds(stretch.moves(), round, round + rounds);
        run.seen.guards = null;
        round += rounds;
        return Optional.of(guards).filter(all -> goesOn && all.size() < Observations.MAX_GUARDS);
    }

    /** After this many rounds each index into a ring is back where it was. */
    private long period(List<Guard> guards) {
        Set<Long> cycles = new TreeSet<>();
        guards.stream().filter(Guard::isModulus).forEach(guard -> cycles.add((long) Math.abs(guard.right())));
        run.cells(1, cell -> cell.field() == null)
                .forEach(cell -> cycles.add((long) cell.holder().size()));
        long period = 2;
        for (long cycle : cycles) {
            long longer = cycle > 0 && cycle <= MAX_PERIOD ? period / LongMath.gcd(period, cycle) * cycle : period;
            period = longer <= 2 * MAX_PERIOD ? longer : period;
        }
        return period;
    }

    /** False if the run has ended, or if no jump can bring anything new. */
    private boolean jump(long period) {
        List<StateCell> before = numbers();
        List<Datum> first = values(before);
        Optional<List<Guard>> earlier = advance(period);
        List<Datum> second = values(numbers());
        Optional<List<Guard>> later = earlier.flatMap(unused -> advance(period));
        List<StateCell> cells = numbers();
        if (later.isEmpty() || first.size() != cells.size() || second.size() != cells.size()) {
            return false;
        }
        double periods = Math.min(
                (double) Math.min((stretch.times() - round) / period - 1, REACH * (round / period)),
                untilATestTurns(earlier.orElseThrow(), later.get()) - 1);
        boolean moves = false;
        for (int k = 0; k < cells.size(); k++) {
            StateCell cell = cells.get(k);
            long stride = cell.value().bits() - second.get(k).bits();
            if (Datum.isReal(cell.type())) {
                continue;
            }
            if (stride != second.get(k).bits() - first.get(k).bits()
                    || cell.value().ref() instanceof Taint.Wrapped) {
                periods = 0;
                moves |= round < Playback.PLAIN_ROUNDS || cell.value().ref() instanceof Taint.Wrapped;
            } else if (stride != 0) {
                moves = true;
                periods = Math.min(
                        periods,
                        (largest(cell.type()) - Math.signum((double) stride) * cell.number())
                                        / Math.abs((double) stride)
                                - 1);
            }
        }
        long count = (long) Math.max(0, periods);
        for (int k = 0; k < cells.size() && count > 0; k++) {
            cells.get(k).holder().set(cells.get(k).index(), moved(cells.get(k), first.get(k), second.get(k), count));
        }
        round += count * period;
        long pauses = stretch.moves().stream().mapToLong(Move::pause).sum();
        run.surroundings.elapsed =
                LongMath.saturatedAdd(run.surroundings.elapsed, LongMath.saturatedMultiply(count * period, pauses));
        return moves;
    }

    /** A real number that doesn't move evenly is taken to have settled. */
    private static Datum moved(StateCell cell, Datum first, Datum second, long periods) {
        Datum now = cell.value();
        if (!Datum.isReal(cell.type())) {
            return new Datum(now.bits() + periods * (now.bits() - second.bits()), now.ref());
        }
        double stride = now.real() - second.real();
        boolean isEven = Math.abs(stride - (second.real() - first.real())) < Math.abs(stride) / 1000;
        return isEven ? Datum.real(now.real() + (double) periods * stride, now.taint()) : now;
    }

    private static double largest(Type type) {
        return switch (type.getSort()) {
            case Type.LONG -> 0x1p62;
            case Type.INT -> Integer.MAX_VALUE;
            case Type.BYTE -> Byte.MAX_VALUE;
            default -> Short.MAX_VALUE;
        };
    }

    private List<StateCell> numbers() {
        return run.cells(MAX_PERIOD / 4, cell -> true);
    }

    private static List<Datum> values(List<StateCell> cells) {
        return cells.stream().map(StateCell::value).toList();
    }

    /** How many more periods the tests of two in a row keep their outcomes, if their operands go on as they have. */
    static double untilATestTurns(List<Guard> earlier, List<Guard> later) {
        if (earlier.size() != later.size()) {
            return 0;
        }
        double periods = Double.POSITIVE_INFINITY;
        for (int k = 0; k < later.size(); k++) {
            double gap = later.get(k).left() - later.get(k).right();
            double change = gap - (earlier.get(k).left() - earlier.get(k).right());
            if (gap * change < 0) {
                periods = Math.min(periods, -gap / change);
            }
        }
        return periods;
    }
}
