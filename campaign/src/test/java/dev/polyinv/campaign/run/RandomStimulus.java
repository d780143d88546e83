package dev.polyinv.campaign.run;

import dev.polyinv.campaign.generate.Dice;
import dev.polyinv.campaign.generate.Generator;
import dev.polyinv.campaign.generate.Program.Call;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Chooses the inputs of one run: corners, the boundaries of guards and their neighbours, tiny values and the rest. */
public final class RandomStimulus implements Stimulus {
    private final Dice dice;
    /** How often an input repeats its last value, which drives filters to their extremes. */
    private final double persistence;

    private final boolean onlyCorners;
    private final Map<List<?>, Double> last = new HashMap<>();

    public RandomStimulus(long seed) {
        dice = new Dice(seed);
        persistence = dice.pick(0.0, 0.0, 0.6, 0.95);
        onlyCorners = dice.chance(0.4);
    }

    @Override
    public Call nextCall(List<Call> calls) {
        return dice.pick(calls);
    }

    @Override
    public int bufferLength() {
        return dice.below(Generator.MAX_BUFFER + 1);
    }

    @Override
    public Output output() {
        return dice.pick(Output.SEPARATE, Output.SEPARATE, dice.pick(Output.values()));
    }

    @Override
    public boolean makesSubclass() {
        return dice.chance(0.5);
    }

    @Override
    public double forMethod(String name) {
        return switch (name) {
            case "sensor" -> within(name, "double", -1, 1);
            case "sample" -> within(name, "float", -1, 1);
            case "command", "nextInt" -> dice.below(3);
            case "random", "nextDouble" -> within(name, "double", 0, Math.nextDown(1.0));
            case "nextFloat" -> within(name, "float", 0, Math.nextDown(1f));
            case "ready", "running", "nextBoolean" -> dice.chance(onlyCorners ? 0.9999 : 0.9) ? 1 : 0;
            default -> dice.pick(0.0, 0.3, -0.7, 2.0, -1e300, 0.5, Double.NaN, Double.POSITIVE_INFINITY);
        };
    }

    @Override
    public double within(String name, String type, double lo, double hi) {
        if (type.equals("boolean")) {
            return dice.below(2);
        }
        List<?> source = List.of(name, type, lo, hi);
        if (!last.containsKey(source) || !dice.chance(persistence)) {
            double value = Math.max(lo, Math.min(hi, onlyCorners ? dice.pick(lo, hi) : anywhere(type, lo, hi)));
            last.put(source, type.equals("float") ? (double) (float) value : value);
        }
        return last.get(source);
    }

    private double anywhere(String type, double lo, double hi) {
        double boundary = (dice.below(9) - 4) / 4.0;
        double ulp = type.equals("float") ? Math.ulp((float) boundary) : Math.ulp(boundary);
        return dice.chance(0.5)
                ? dice.between(lo, hi)
                : dice.pick(lo, hi, boundary, boundary, boundary + ulp, boundary - ulp, -0.0);
    }
}
