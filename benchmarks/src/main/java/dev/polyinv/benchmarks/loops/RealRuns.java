package dev.polyinv.benchmarks.loops;

import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** Runs a compiled loop on this JVM, from varied starts and with varied inputs. It shares no code with the analyzer. */
final class RealRuns {
    private static final int MAX_RUNS = 200;
    private static final int STEPS = 2000;

    /** The runs together may read this many characters of source. The JVM only interprets a very long method. */
    private static final int WORK = 600_000_000;

    /** Ends a loop that never ends. */
    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1;

        Stop() {
            super(null, null, false, false);
        }
    }

    private final LoopProgram program;
    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Interval> inputRanges;
    private final double[] least;
    private final double[] greatest;

    private RealRuns(LoopProgram program) {
        this.program = program;
        inputRanges = List.copyOf(program.loop().inputs().values());
        least = new double[program.loop().init().size()];
        greatest = new double[least.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    }

    /** The range that each variable reached, which is the entire line if it wasn't always finite. */
    static Map<String, Interval> reach(LoopProgram program, ClassLoader loader) {
        RealRuns runs = new RealRuns(program);
        int count = Math.min(MAX_RUNS, 1 + WORK / STEPS / program.source().length());
        try {
            for (int run = 0; run < count; run++) {
                runs.run(loader);
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(program.className() + " can't be run", e);
        }
        Map<String, Interval> ranges = new LinkedHashMap<>();
        for (String name : program.loop().init().keySet()) {
            double lo = runs.least[ranges.size()];
            double hi = runs.greatest[ranges.size()];
            ranges.put(name, Double.isFinite(lo) && Double.isFinite(hi) ? new Interval(lo, hi) : Interval.ENTIRE);
        }
        return ranges;
    }

    private void run(ClassLoader loader) throws ReflectiveOperationException {
        loader.loadClass(program.worldName()).getField("watcher").set(null, watcher());
        Method loop = loader.loadClass(program.className()).getDeclaredMethods()[0];
        Object[] start = program.loop().init().values().stream()
                .map(range -> boxed(draw(range)))
                .toArray();
        try {
            loop.invoke(null, start);
        } catch (InvocationTargetException e) {
            if (!(e.getCause() instanceof Stop)) {
                throw e;
            }
        }
    }

    private Object boxed(double value) {
        if (program.type() == NumberType.FLOAT) {
            return (float) value;
        }
        return value;
    }

    /** Each input is a square wave of its own period, and is drawn afresh now and then. */
    private UnaryOperator<double[]> watcher() {
        double[] inputs = inputRanges.stream().mapToDouble(this::draw).toArray();
        int[] holds = random.doubles(inputs.length)
                .mapToInt(share -> (int) Math.pow(STEPS, share))
                .toArray();
        double noise = Math.pow(STEPS, -2 * random.nextDouble());
        int[] step = {0};
        return state -> {
            for (int k = 0; k < state.length; k++) {
                least[k] = Math.min(least[k], state[k]);
                greatest[k] = Math.max(greatest[k], state[k]);
            }
            if (++step[0] > STEPS) {
                throw new Stop();
            }
            for (int i = 0; i < inputs.length; i++) {
                Interval range = inputRanges.get(i);
                double flipped = inputs[i] < range.midpoint() ? range.hi() : range.lo();
                inputs[i] = random.nextDouble() < noise ? draw(range) : step[0] % holds[i] == 0 ? flipped : inputs[i];
            }
            return inputs;
        };
    }

    /** Mostly an end of the range. */
    private double draw(Interval range) {
        return switch (random.nextInt(5)) {
            case 0, 1 -> range.lo();
            case 2, 3 -> range.hi();
            default -> Math.min(range.hi(), range.lo() + random.nextDouble() * (range.hi() - range.lo()));
        };
    }
}
