package dev.polyinv.engine.error;

import com.google.common.primitives.Doubles;
import dev.polyinv.certificate.ErrorFact;
import dev.polyinv.check.error.ErrorRule;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds distances that the rule accepts, by iterating it from zero. Distances are kept in one array, location by location. */
public final class DistanceSearch {
    /** Each guess is raised by this much, so that the iteration passes its fixed point. */
    private static final double MARGIN = 1.001;

    /** Accepted distances that are within this share of their image are not worth lowering. */
    private static final double TIGHT = 0.995;

    private static final int MAX_ROUNDS = 40;

    /** Rounds in which some search spends all its work, as it does without damping. */
    private static final int MAX_SLOW_ROUNDS = 6;

    /** An error of this size is no rounding error any more, and one more round could overflow. */
    private static final double HOPELESS = 1e100;

    private final Pps system;
    private final int dimension;

    private DistanceSearch(Pps system) {
        this.system = system;
        dimension = system.dimension();
    }

    /** If none are found, the rejection gives the cause and a remedy. */
    public static ErrorFact find(ErrorRule rule, Pps system, Property property) throws UnmetObligation {
        return new DistanceSearch(system).iterate(rule).orElseThrow(() -> diverges(property));
    }

    private Optional<ErrorFact> iterate(ErrorRule rule) throws UnmetObligation {
        double[] distances = new double[system.locations().size() * dimension];
        double[] lastMove = new double[distances.length];
        Optional<ErrorFact> best = Optional.empty();
        int slow = 0;
        for (int round = 0; round < MAX_ROUNDS && slow < MAX_SLOW_ROUNDS; round++) {
            ErrorRule.Image image;
            try {
                image = rule.image(fact(distances));
            } catch (UnmetObligation open) {
                if (best.isPresent()) {
                    break;
                }
                throw open;
            }
            double[] next = image.guesses().stream()
                    .flatMap(List::stream)
                    .mapToDouble(guess -> guess * MARGIN)
                    .toArray();
            double[] now = distances;
            if (image.isWithin()) {
                best = Optional.of(fact(distances));
                if (IntStream.range(0, next.length).allMatch(k -> next[k] >= TIGHT * now[k])) {
                    break;
                }
            }
            slow += image.settled() ? 0 : 1;
            double[] move = IntStream.range(0, next.length)
                    .mapToDouble(k -> next[k] - now[k])
                    .toArray();
            lastMove = extrapolate(next, move, lastMove) ? new double[move.length] : move;
            followCopies(next, now);
            if (!Arrays.stream(next).allMatch(distance -> distance < HOPELESS)) {
                break;
            }
            distances = next;
        }
        return best;
    }

    /** If the moves shrink by a steady ratio, adds the rest of that geometric series, and says so. */
    private static boolean extrapolate(double[] next, double[] move, double[] lastMove) {
        double ratio = 0;
        for (int k = 0; k < next.length; k++) {
            if (Math.abs(move[k]) > (MARGIN - 1) * next[k]) {
                ratio = Math.max(ratio, Math.abs(move[k] / lastMove[k]));
            }
        }
        if (ratio == 0 || ratio >= 1) {
            return false;
        }
        for (int k = 0; k < next.length; k++) {
            next[k] = Math.max(next[k] / 2, next[k] + move[k] * ratio / (1 - ratio));
        }
        return true;
    }

    /** A variable gets its first distance from the one that it copies, or a delay line would take a round for each cell. */
    private void followCopies(double[] next, double[] before) {
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Branch branch : system.branches()) {
                for (int k : ErrorRule.readAt(system, branch.to())) {
                    int target = branch.to() * dimension + k;
                    if (before[target] == 0
                            && branch.body().get(branch.results().get(k)) instanceof Load load
                            && next[branch.from() * dimension + load.variable()] > next[target]) {
                        next[target] = next[branch.from() * dimension + load.variable()];
                        changed = true;
                    }
                }
            }
        }
    }

    private ErrorFact fact(double[] distances) {
        return new ErrorFact(IntStream.range(0, system.locations().size())
                .mapToObj(location ->
                        Doubles.asList(Arrays.copyOfRange(distances, location * dimension, (location + 1) * dimension)))
                .toList());
    }

    private static UnmetObligation diverges(Property property) {
        return new UnmetObligation(
                "the error was not shown to stay small: nothing may damp it, as in a sum or an integrator,"
                        + " or a test that rounding flips may keep the two runs apart. "
                        + (property.horizon().ends() ? "Lower `within`" : "Limit the steps, as with `within = 1000`"));
    }
}
