package dev.polyinv.analyzer.harm;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;

/** Classes with one fault each, whose name ends in its kind of harm, and their repaired twins, which end in "Fixed". */
@SuppressWarnings({"IntLongMath", "NarrowCalculation", "NarrowingCompoundAssignment"})
public final class Pairs {
    private Pairs() {}

    static void require(boolean condition) {
        if (!condition) throw new IllegalArgumentException();
    }

    public static class FirstSampleNonfinite {
        private double mean;
        private long seen;

        public void add(double sample) {
            mean += (sample - mean) / seen;
            seen++;
        }

        public double mean() {
            return mean;
        }
    }

    public static class FirstSampleFixed {
        private double mean;
        private int seen;

        public void add(double sample) {
            seen++;
            mean += (sample - mean) / seen;
        }

        public double mean() {
            return mean;
        }
    }

    public static class SpeedNonfinite {
        private long last;
        private double where, speed;

        public double fix(long at, double metres) {
            speed = 0.8 * speed + 0.2 * (metres - where) / (at - last);
            last = at;
            where = metres;
            return speed;
        }
    }

    public static class SpeedFixed {
        private long last;
        private double where, speed;

        public double fix(long at, double metres) {
            if (at == last) return speed;
            speed = 0.8 * speed + 0.2 * (metres - where) / (at - last);
            last = at;
            where = metres;
            return speed;
        }
    }

    public static class ThroughputNonfinite {
        private long last = System.currentTimeMillis() - 1;
        private float rate;

        public void mark(int bytes) {
            long now = System.currentTimeMillis();
            rate += 0.1f * ((float) bytes / (now - last) - rate);
            last = now;
        }
    }

    public static class ThroughputFixed {
        private long last = System.currentTimeMillis() - 1;
        private float rate;

        public void mark(int bytes) {
            long now = System.currentTimeMillis();
            rate += 0.1f * ((float) bytes / Math.max(1, now - last) - rate);
            last = now;
        }
    }

    public static class DerivativeNonfinite {
        private double previous, slope;

        public double step(double error, double dt) {
            require(dt >= 0);
            slope += 0.2 * ((error - previous) / dt - slope);
            previous = error;
            return error + slope;
        }
    }

    public static class DerivativeFixed {
        private double previous, slope;

        public double step(double error, double dt) {
            require(dt > 0);
            slope += 0.2 * ((error - previous) / dt - slope);
            previous = error;
            return error + slope;
        }
    }

    public static class SpreadNonfinite {
        private double sum, squares, band;
        private long count;

        public void add(double x) {
            count++;
            sum += x;
            squares += x * x;
            double mean = sum / count;
            band = 0.9 * band + 0.1 * Math.sqrt(squares / count - mean * mean);
        }

        public double band() {
            return band;
        }
    }

    public static class SpreadFixed {
        private double sum, squares, band;
        private long count;

        public void add(double x) {
            count++;
            sum += x;
            squares += x * x;
            double mean = sum / count;
            band = 0.9 * band + 0.1 * Math.sqrt(Math.max(0, squares / count - mean * mean));
        }

        public double band() {
            return band;
        }
    }

    public static class TurningNonfinite {
        private double east = 1, north, turned;

        public void head(double x, double y) {
            double length = Math.hypot(x, y);
            if (length == 0) return;
            turned += Math.acos((x * east + y * north) / length);
            east = x / length;
            north = y / length;
        }

        public double turned() {
            return turned;
        }
    }

    public static class TurningFixed {
        private double east = 1, north, turned;

        public void head(double x, double y) {
            double length = Math.hypot(x, y);
            if (length == 0) return;
            turned += Math.acos(Math.max(-1, Math.min(1, (x * east + y * north) / length)));
            east = x / length;
            north = y / length;
        }

        public double turned() {
            return turned;
        }
    }

    public static class LevelNonfinite {
        private float decibels = -60;

        public void block(float[] samples) {
            float peak = 0;
            for (float each : samples) peak = Math.max(peak, Math.abs(each));
            decibels += 0.1f * (20 * (float) Math.log10(peak) - decibels);
        }
    }

    public static class LevelFixed {
        private float decibels = -60;

        public void block(float[] samples) {
            float peak = 1e-6f;
            for (float each : samples) peak = Math.max(peak, Math.abs(each));
            decibels += 0.1f * (20 * (float) Math.log10(peak) - decibels);
        }
    }

    public static class BoxedNonfinite {
        private final AtomicReference<Double> share = new AtomicReference<>(1.0);

        public void batch(int good, int total) {
            require(0 <= good && good <= total);
            share.updateAndGet(old -> 0.9 * old + 0.1 * good / total);
        }
    }

    public static class BoxedFixed {
        private final AtomicReference<Double> share = new AtomicReference<>(1.0);

        public void batch(int good, int total) {
            require(0 <= good && good <= total);
            if (total > 0) share.updateAndGet(old -> 0.9 * old + 0.1 * good / total);
        }
    }

    public static class BitsNonfinite {
        private final AtomicLong bits = new AtomicLong();

        public void observe(double latency) {
            require(latency >= 0);
            bits.set(Double.doubleToLongBits(0.5 * Double.longBitsToDouble(bits.get()) + Math.log(latency)));
        }
    }

    public static class BitsFixed {
        private final AtomicLong bits = new AtomicLong();

        public void observe(double latency) {
            require(latency >= 0);
            bits.set(Double.doubleToLongBits(0.5 * Double.longBitsToDouble(bits.get()) + Math.log1p(latency)));
        }
    }

    /** The mean of an empty window is NaN in both, and only the first keeps it. */
    public static class TrendNonfinite {
        private final Deque<Double> window = new ArrayDeque<>();
        private double trend;

        public void add(double value) {
            window.add(value);
        }

        public double tick() {
            double sum = 0;
            for (double each : window) sum += each;
            trend = 0.5 * trend + sum / window.size();
            window.clear();
            return trend;
        }
    }

    public static class TrendFixed {
        private final Deque<Double> window = new ArrayDeque<>();
        private double trend;

        public void add(double value) {
            window.add(value);
        }

        public double tick() {
            double sum = 0;
            for (double each : window) sum += each;
            trend = sum / window.size();
            window.clear();
            return trend;
        }
    }

    public interface Smoother {
        double next(double x);

        static Smoother over(int span) {
            require(span >= 0 && span <= 100);
            return new HiddenNonfinite(span);
        }

        static Smoother overSome(int span) {
            require(span >= 1 && span <= 100);
            return new HiddenFixed(span);
        }
    }

    private static final class HiddenNonfinite implements Smoother {
        private final int span;
        private double level;

        HiddenNonfinite(int span) {
            this.span = span;
        }

        @Override
        public double next(double x) {
            level += (x - level) / span;
            return level;
        }
    }

    private static final class HiddenFixed implements Smoother {
        private final int span;
        private double level;

        HiddenFixed(int span) {
            this.span = span;
        }

        @Override
        public double next(double x) {
            level += (x - level) / span;
            return level;
        }
    }

    public static final class BuiltGrowth {
        public static final class Builder {
            private double gain = 0.2;

            public Builder gain(double value) {
                require(value > 0 && value <= 4);
                gain = value;
                return this;
            }

            public BuiltGrowth build() {
                return new BuiltGrowth(gain);
            }
        }

        private final double gain;
        private double level;

        private BuiltGrowth(double gain) {
            this.gain = gain;
        }

        public double next(double x) {
            level += gain * (x - level);
            return level;
        }
    }

    public static final class BuiltFixed {
        private final double gain;
        private double level;

        public BuiltFixed(double gain) {
            this.gain = gain;
        }

        public double next(double x) {
            level += gain * (x - level);
            return level;
        }
    }

    public static class ResonatorGrowth {
        private final float f;
        private float low, band;

        public ResonatorGrowth(float cutoff, float sampleRate) {
            require(cutoff > 0 && cutoff < sampleRate / 2);
            f = 2 * (float) Math.sin(Math.PI * cutoff / sampleRate);
        }

        public float next(float in) {
            low += f * band;
            band += f * (in - low - band);
            return low;
        }
    }

    public static class ResonatorFixed {
        private final float f;
        private float low, band;

        public ResonatorFixed(float cutoff, float sampleRate) {
            require(cutoff > 0 && cutoff < sampleRate / 6);
            f = 2 * (float) Math.sin(Math.PI * cutoff / sampleRate);
        }

        public float next(float in) {
            low += f * band;
            band += f * (in - low - band);
            return low;
        }
    }

    public static class SwingGrowth {
        private double angle = 1, speed;

        public double tick() {
            double before = angle;
            angle += 0.03 * speed;
            speed -= 0.03 * before;
            return angle;
        }
    }

    public static class SwingFixed {
        private double angle = 1, speed;

        public double tick() {
            angle += 0.03 * speed;
            speed -= 0.03 * angle;
            return angle;
        }
    }

    public static class EchoGrowth {
        private final double[] line = new double[50];
        private int at;
        private double feedback = 0.5;

        public void setFeedback(double value) {
            feedback = Math.max(0, Math.min(1.2, value));
        }

        public double next(double x) {
            double out = line[at];
            line[at] = x + feedback * out;
            at = (at + 1) % line.length;
            return out;
        }
    }

    public static class EchoFixed {
        private final double[] line = new double[50];
        private int at;
        private double feedback = 0.5;

        public void setFeedback(double value) {
            feedback = Math.max(0, Math.min(0.99, value));
        }

        public double next(double x) {
            double out = line[at];
            line[at] = x + feedback * out;
            at = (at + 1) % line.length;
            return out;
        }
    }

    public static class HeaterGrowth {
        private double memory;

        public double power(double wanted, double measured) {
            double gap = wanted - measured;
            memory += 0.01 * gap;
            return Math.max(-100, Math.min(100, 2 * gap + memory));
        }
    }

    public static class HeaterFixed {
        private double memory;

        public double power(double wanted, double measured) {
            double gap = wanted - measured;
            double power = 2 * gap + memory;
            if (Math.abs(power) < 100) memory += 0.01 * gap;
            return Math.max(-100, Math.min(100, power));
        }
    }

    public static class ToneGrowth {
        private float seconds;

        public float next() {
            seconds += 1f / 44100;
            return (float) Math.sin(2764 * seconds);
        }
    }

    public static class ToneFixed {
        private float seconds;

        public float next() {
            seconds += 1f / 44100;
            if (seconds >= 1) seconds -= 1;
            return (float) Math.sin(2764 * seconds);
        }
    }

    public static class RingIndex {
        private final double[] slots;
        private int head;

        public RingIndex(int size) {
            require(size > 0);
            slots = new double[size];
        }

        public void put(double x) {
            slots[head] = x;
            if (++head > slots.length) head = 0;
        }
    }

    public static class RingFixed {
        private final double[] slots;
        private int head;

        public RingFixed(int size) {
            require(size > 0);
            slots = new double[size];
        }

        public void put(double x) {
            slots[head] = x;
            if (++head >= slots.length) head = 0;
        }

        public double get(int index) {
            return slots[index];
        }
    }

    public static class HistoryIndex {
        private final int[] slots = new int[8];
        private int head;

        public void put(int x) {
            slots[head] = x;
            head = (head + 1) % 8;
        }

        public int ago(int lag) {
            return slots[(head - lag) % 8];
        }
    }

    public static class HistoryFixed {
        private final int[] slots = new int[8];
        private int head;

        public void put(int x) {
            slots[head] = x;
            head = (head + 1) % 8;
        }

        public int ago(int lag) {
            return slots[(head - lag + 8) % 8];
        }
    }

    public static class BucketsIndex {
        private final long[] counts = new long[10];

        public void record(double load) {
            require(load >= 0 && load <= 1);
            counts[(int) (load * 10)]++;
        }
    }

    public static class BucketsFixed {
        private final long[] counts = new long[10];

        public void record(double load) {
            require(load >= 0 && load <= 1);
            counts[Math.min(9, (int) (load * 10))]++;
        }
    }

    public static class ShardsIndex {
        private final int[] hits = new int[7];

        public void hit(long key) {
            hits[(int) (key % 7)]++;
        }
    }

    public static class ShardsFixed {
        private final int[] hits = new int[7];

        public void hit(long key) {
            hits[Math.floorMod(key, 7)]++;
        }
    }

    public static class TurnsIndex {
        private final String[] hosts = {"a", "b", "c"};
        private int turn;

        public String next() {
            return hosts[turn++ % hosts.length];
        }
    }

    public static class TurnsFixed {
        private final String[] hosts = {"a", "b", "c"};
        private int turn;

        public String next() {
            if (turn == 3_000_000) turn = 0;
            return hosts[turn++ % hosts.length];
        }
    }

    public static class RotaWrap {
        private final AtomicInteger turn = new AtomicInteger();

        public int next() {
            return Math.abs(turn.incrementAndGet()) % 5;
        }
    }

    public static class RotaFixed {
        private final AtomicInteger turn = new AtomicInteger();

        public int next() {
            return (turn.incrementAndGet() & Integer.MAX_VALUE) % 5;
        }

        public int ticket() {
            return turn.getAndIncrement();
        }
    }

    public static class RetryWrap {
        private int attempt;

        public long delay() {
            return Math.min(100 << attempt++, 30_000);
        }
    }

    public static class RetryFixed {
        private int attempt;

        public long delay() {
            return Math.min(100L << Math.min(attempt++, 20), 30_000);
        }
    }

    public static class DoublingWrap {
        private Long pause = 50L;

        public Long failed() {
            pause *= 2;
            return pause > 60_000 ? Long.valueOf(60_000) : pause;
        }
    }

    public static class DoublingFixed {
        private long pause = 50;

        public long failed() {
            pause *= 2;
            if (pause < 0 || pause > 60_000) pause = 60_000;
            return pause;
        }
    }

    public static class MeanSizeWrap {
        private int total, count;

        public void add(int size) {
            require(size >= 0 && size <= 65_535);
            total += size;
            count++;
        }

        public int mean() {
            return count == 0 ? 0 : total / count;
        }
    }

    public static class MeanSizeFixed {
        private long total;
        private int count;

        public void add(int size) {
            require(size >= 0 && size <= 65_535);
            total += size;
            count++;
        }

        public int mean() {
            return count == 0 ? 0 : (int) (total / count);
        }
    }

    public static class LeaseWrap {
        private final LongSupplier clock;
        private long end;

        public LeaseWrap(LongSupplier clock) {
            this.clock = clock;
        }

        public void renew(int millis) {
            end = clock.getAsLong() + millis * 1_000_000;
        }

        public boolean isOver() {
            return clock.getAsLong() - end > 0;
        }
    }

    public static class LeaseFixed {
        private final LongSupplier clock;
        private long end;

        public LeaseFixed(LongSupplier clock) {
            this.clock = clock;
        }

        public void renew(int millis) {
            end = clock.getAsLong() + millis * 1_000_000L;
        }

        public boolean isOver() {
            return clock.getAsLong() - end > 0;
        }
    }

    public static class TokensWrap {
        private long tokens, last = System.nanoTime();

        public boolean take() {
            long now = System.nanoTime();
            tokens = Math.min(1000, tokens + (now - last) * 1_000_000 / 1_000_000_000);
            last = now;
            return tokens-- > 0;
        }
    }

    public static class TokensFixed {
        private long tokens, last = System.nanoTime();

        public boolean take() {
            long now = System.nanoTime();
            tokens = Math.min(1000, tokens + (now - last) / 1000);
            last = now;
            return tokens-- > 0;
        }
    }

    public static class MixWrap {
        private short previous;

        public short next(short in) {
            short out = (short) (in + previous / 2);
            previous = in;
            return out;
        }
    }

    public static class MixFixed {
        private short previous;

        public short next(short in) {
            short out = (short) Math.max(-32768, Math.min(32767, in + previous / 2));
            previous = in;
            return out;
        }
    }

    // What follows looks like harm, and is what the caller or the author asked for.

    public static class VectorFixed {
        private double x, y;

        public VectorFixed(double x, double y) {
            this.x = x;
            this.y = y;
        }

        public void shrink(double by) {
            x /= by;
            y /= by;
        }

        public double length() {
            return Math.hypot(x, y);
        }
    }

    public static class DiceFixed {
        private int state = 1, fold;

        public int roll() {
            state = state * 1_103_515_245 + 12_345;
            return state;
        }

        public int absorb(int word) {
            fold = 31 * fold + word;
            return fold;
        }
    }

    public static class StackFixed {
        private final double[] items = new double[4];
        private int size;
        private double total;

        public void push(double x) {
            items[size++] = x;
            total += x;
        }

        public double pop() {
            return items[--size];
        }

        public double total() {
            return total;
        }
    }

    public static class DecimatorFixed {
        private int sum, before;

        public int next(short x) {
            sum += x;
            int out = sum - before;
            before = sum;
            return out;
        }
    }

    /** An audit must not get this one built. */
    public static class Journal {
        static final String FILE = "audited-journal.txt";
        private int entries;

        public Journal() throws java.io.IOException {
            new java.io.FileOutputStream(FILE).close();
        }

        public int add() {
            return ++entries;
        }
    }

    public static class PauseWrap {
        private int failures;

        public Duration next() {
            return Duration.ofMillis(Math.min(60_000, 500 * (1 << failures++)));
        }
    }

    public static class PauseFixed {
        private int failures;

        public Duration next() {
            return Duration.ofMillis(Math.min(60_000, 500 * (1 << Math.min(10, failures++))));
        }
    }
}
