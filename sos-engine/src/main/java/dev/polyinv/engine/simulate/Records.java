package dev.polyinv.engine.simulate;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The highest peak of each target over the states that it has seen, and the first state that broke the property. */
final class Records {
    /** A fiftieth of the gap that the provers aim at. */
    private static final double CLEAR_GAIN = 2e-5;

    private final List<Targets> targets;
    private final double[][] heights;
    private final @Nullable Peak[][] peaks;
    private final boolean[] reached;
    private @Nullable Peak violation;
    private boolean diverges;

    Records(List<Targets> targets) {
        this.targets = targets;
        heights = new double[targets.size()][];
        peaks = new Peak[targets.size()][];
        reached = new boolean[targets.size()];
        for (int location = 0; location < targets.size(); location++) {
            heights[location] = new double[targets.get(location).all.size()];
            peaks[location] = new Peak[heights[location].length];
            Arrays.fill(heights[location], Double.NEGATIVE_INFINITY);
        }
    }

    /** Notes the state that a plan reaches after so many steps. */
    void see(int location, double[] state, InputSchedule plan, long steps) {
        Targets here = targets.get(location);
        double[] height = heights[location];
        reached[location] = true;
        double[] kept = state;
        for (int i = 0; i < height.length; i++) {
            double value = i >= here.firstGoal
                    ? here.all.get(i).valueAt(state)
                    : (i & 1) == 0 ? state[i >> 1] : -state[i >> 1];
            if (value <= height[i]) {
                continue;
            }
            if (Double.isFinite(value)) {
                kept = kept == state ? state.clone() : kept;
                height[i] = value;
                peaks[location][i] = new Peak(value, plan, steps, kept);
            } else {
                diverges |= i < here.firstGoal && !here.usesSentinel(i / 2);
            }
        }
        if (violation == null && !here.holdAt(state)) {
            violation = new Peak(0, plan, steps, state.clone());
        }
    }

    /** Sees all that the other has kept. */
    void absorb(Records other) {
        for (int location = 0; location < peaks.length; location++) {
            reached[location] |= other.reached[location];
            for (int i = 0; i < peaks[location].length; i++) {
                if (other.heights[location][i] > heights[location][i]) {
                    heights[location][i] = other.heights[location][i];
                    peaks[location][i] = other.peaks[location][i];
                }
            }
        }
        diverges |= other.diverges;
        violation = violation != null ? violation : other.violation;
    }

    /** Whether some target is now clearly higher than in these earlier records. */
    boolean gainedOn(Records earlier) {
        for (int location = 0; location < peaks.length; location++) {
            double[] height = heights[location];
            for (int i = 0; i < height.length; i++) {
                double scale = i < targets.get(location).firstGoal ? height[i] + height[i ^ 1] : Math.abs(height[i]);
                if (height[i] - earlier.heights[location][i] > CLEAR_GAIN * scale) {
                    return true;
                }
            }
        }
        return false;
    }

    Optional<Peak> peak(Target target) {
        int location = target.location();
        return Optional.ofNullable(peaks[location][indexOf(target)]);
    }

    private int indexOf(Target target) {
        return target instanceof Target.Side side
                ? 2 * side.variable() + (side.sign() > 0 ? 0 : 1)
                : targets.get(target.location()).all.indexOf(target);
    }

    List<Peak> peaksAt(int location) {
        List<Peak> found = new ArrayList<>();
        for (Peak peak : peaks[location]) {
            if (peak != null) {
                found.add(peak);
            }
        }
        return found;
    }

    boolean isViolated() {
        return violation != null;
    }

    Optional<Peak> violation() {
        return Optional.ofNullable(violation);
    }

    boolean diverges() {
        return diverges;
    }

    Observation.Reach reach(Optional<Quantity> objective) {
        Map<Integer, Box> boxes = new HashMap<>();
        double highest = Double.NEGATIVE_INFINITY;
        for (int location = 0; location < peaks.length; location++) {
            Targets here = targets.get(location);
            if (reached[location]) {
                boxes.put(location, box(heights[location], here.firstGoal / 2));
            }
            for (int i = here.firstGoal; i < peaks[location].length; i++) {
                Peak peak = peaks[location][i];
                if (peak != null && here.all.get(i) instanceof Target.Piece && here.namedAreFinite(peak.state)) {
                    highest = Math.max(
                            highest, objective.orElseThrow().valueAt(peak.state).floorDouble());
                }
            }
        }
        return new Observation.Reach(
                Map.copyOf(boxes), Double.isFinite(highest) ? OptionalDouble.of(highest) : OptionalDouble.empty());
    }

    private static Box box(double[] height, int dimension) {
        return Box.of(
                dimension,
                k -> Double.isFinite(height[2 * k])
                        ? new Interval(0.0 - height[2 * k + 1], height[2 * k])
                        : Interval.ENTIRE);
    }
}
