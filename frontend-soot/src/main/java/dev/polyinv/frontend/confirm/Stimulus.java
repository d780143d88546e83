package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Draws the calls and the values for one run of a search. */
final class Stimulus {
    enum Style {
        /** Each input stays at the top of its range. */
        HIGH,
        LOW,
        /** The same, but a count that nothing limits is the largest int. */
        FAR,
        /** One event at the top of the ranges, and then as little as they allow. */
        IMPULSE,
        /** A few events, and then the same for ever. */
        HOLD,

        /** The inputs swing between the ends of their ranges. */
        SQUARE,

        /** Each value is drawn afresh, often at an end. */
        NOISE,
        /** The values of a step are zero or equal in size, so that terms cancel or add up. */
        ECHO,
        /** Inputs rise by steps, as the readings of a clock do. */
        RAMP
    }

    private static final int[] LENGTHS = {1, 1, 2, 3, 4, 8, 16, 64};
    private static final int MAX_EVENTS = 3;
    private static final int LONGEST_SWING = 1024;

    private final Style style;
    private final boolean isWild;
    private final SplittableRandom random;
    private final List<Method> methods;
    private final List<Double> literals;
    private final int events;
    private final int swing;
    private final double endShare;
    private final Map<String, Constant> held = new HashMap<>();
    private final Map<String, Constant> ramps = new HashMap<>();
    private final Map<String, Boolean> phases = new HashMap<>();
    private @Nullable Method method;
    private long step;
    private double echo = Double.NaN;
    private int length;

    /** A wild run also gives NaN, the infinities and the ends of the type, where nothing forbids them. */
    Stimulus(Style style, boolean isWild, long seed, List<Method> methods, List<Double> literals) {
        this.literals = literals;
        this.style = style;
        this.isWild = isWild;
        this.methods = methods;
        random = new SplittableRandom(seed);
        events = style == Style.HOLD ? random.nextInt(MAX_EVENTS + 1) : style == Style.IMPULSE ? 1 : 0;
        swing = (int) StrictMath.pow(LONGEST_SWING, random.nextDouble());
        endShare = random.nextInt(3) * 0.4 + 0.1;
        length = LENGTHS[random.nextInt(LENGTHS.length)];
    }

    /** Whether each further step is given what the last one was. */
    boolean isSteady() {
        return style.compareTo(Style.HOLD) <= 0 && step > events;
    }

    void nextStep() {
        step++;
        if (style.compareTo(Style.NOISE) >= 0 || step <= events + 1 || (style == Style.SQUARE && step % swing == 0)) {
            redraw();
        }
    }

    void redraw() {
        held.clear();
        method = null;
        echo = Double.NaN;
        length = random.nextInt(4) == 0 ? LENGTHS[random.nextInt(LENGTHS.length)] : length;
    }

    Method method() {
        if (method == null) {
            method = methods.get(random.nextInt(methods.size()));
        }
        return method;
    }

    /** The elements of an array are one signal. */
    Constant value(String name, String signal, NumberType type, Enclosure range) {
        String key = name.contains("[") ? signal : name;
        Constant value = style.compareTo(Style.NOISE) >= 0 ? null : held.get(key);
        if (value == null || value.type() != type || !isWithin(value, range)) {
            value = draw(signal, new InputDomain(type, range));
            held.put(key, value);
        }
        // A constant of its own tells this input from others of the same value.
        return new Constant(type, value.value(), value.whole());
    }

    static boolean isWithin(Constant value, Enclosure range) {
        return Double.isNaN(value.value()) ? range.mayBeNaN() : range.range().contains(value.value());
    }

    private Constant draw(String signal, InputDomain domain) {
        if (signal.endsWith(Slot.Hidden.IS_NULL.suffix())) {
            return domain.fit(0);
        } else if (signal.equals(Field.ASSERTIONS_DISABLED)) {
            return domain.fit(1);
        } else if (signal.endsWith(Slot.Hidden.LENGTH.suffix())) {
            // The arrays of one call are mostly meant to be equally long.
            return domain.fit(isWild && random.nextInt(4) == 0 ? random.nextInt(length) : length);
        } else if (isWild && domain.isOpen() && random.nextBoolean()) {
            return domain.extreme(random);
        }
        return switch (style) {
            case HIGH -> domain.fit(domain.hi());
            case FAR -> domain.fit(domain.type().isWhole() && domain.isOpen() ? Integer.MAX_VALUE : domain.hi());
            case IMPULSE -> domain.fit(step <= events ? domain.hi() : 0);
            case LOW -> domain.fit(domain.lo());
            case SQUARE -> end(domain, phase(signal) == (step / swing % 2 == 0));
            case HOLD, NOISE -> any(domain);
            case ECHO -> echo(domain);
            case RAMP -> phase(signal) ? rise(signal, domain) : any(domain);
        };
    }

    private boolean phase(String signal) {
        return phases.computeIfAbsent(signal, key -> random.nextInt(3) > 0);
    }

    private static Constant end(InputDomain domain, boolean isUpper) {
        return domain.fit(isUpper ? domain.hi() : domain.lo());
    }

    private Constant any(InputDomain domain) {
        return random.nextDouble() < endShare ? end(domain, random.nextBoolean()) : domain.inner(random, literals);
    }

    private Constant echo(InputDomain domain) {
        if (random.nextInt(3) == 0) {
            return domain.fit(0);
        } else if (Double.isNaN(echo)) {
            double share = random.nextDouble();
            echo = (1 - share) * domain.lo() + share * domain.hi();
        }
        return domain.fit(domain.lo() < 0 && random.nextInt(4) == 0 ? -echo : echo);
    }

    private Constant rise(String signal, InputDomain domain) {
        Constant last = ramps.get(signal);
        double stride = Math.abs(domain.inner(random, literals).value()) / swing;
        Constant next =
                domain.fit(last == null ? 0 : last.value() + (domain.type().isWhole() ? Math.ceil(stride) : stride));
        ramps.put(signal, next);
        return next;
    }
}
