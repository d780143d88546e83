package dev.polyinv.frontend.harm;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.errorprone.annotations.Immutable;
import dev.polyinv.frontend.concrete.Datum;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/**
 * What a parameter stands for, as far as its name and type tell, and so which values are ordinary where the code checks
 * nothing. Each list has values with their oddness, the typical one first.
 */
enum Role {
    TIMESTAMP("now.*|.*timestamp.*|current(time.*|millis|nanos)|epoch.*", "1000:0"),
    SAMPLE_RATE("sampl\\w*(rate|freq\\w*).*|fs|sr", "48000:0 44100:1 8000:2 96000:2"),
    FREQUENCY(".*(freq|cutoff|corner|hz|hertz).*|fc|f0", "1000:0 440:1 100:1 20:2 3000:2"),
    RATE(".*per(sec|min|period).*|(?!learn|smooth|decay).*rate|[qrt]ps", "10:0 1:1 100:1 1000:2"),
    /** In seconds. */
    TIME_STEP("dt.*|delta|.*(time|seconds|secs?)|elapsed.*|tpf", "0.02:0 0.01:1 0.001:1 0.1:2 0:2 1:3"),
    /** In milliseconds, unless the name has another unit. */
    DURATION(
            ".*(nanos?|micros?|millis?|sec(ond)?s?|time(?!s$)|rtt|latency|timeout|period|interval|delay|duration|elapsed|idle|backoff|ttl).*|ms|ns|dt",
            "100:0 1:1 1000:1 5000:1 0:2 30000:2 60000:2 3600000:3 43200000:4 2592000000:6"),
    FRACTION(
            ".*(alpha|beta|gamma|decay|smooth|ratio$|fraction|probab|percent|quantile|damp|mix|feedback|lambda|forget|jitter|leak|resonance|epsilon|learn).*|mu|rho",
            "0.5:0 0.1:1 0.9:1 0.01:1 0:3 1:3"),
    LOWER("(min|low).*|.*(min|minimum)", "1:0 2:1 10:2"),
    UPPER("(max|upper|high).*|.*(max|maximum|limit)|cap", "100:0 1000:1 20:1 10000:3"),
    POSITION("off|.*(offset|index|idx)|start|from|pos|[ijk]|row|col(umn)?", "0:0 1:1 2:1 3:2"),
    QUANTITY(".*(bytes|cents|amount|price).*", "100:0 1:1 0:1 1000:1 65536:2 1000000:3 100000000:5"),
    /** A whole number that may well be negative. */
    KEY(
            ".*(key|hash|hashcode|delta|steps?|error|sample)|id|[xyz]",
            "4:0 0:1 1:1 -1:1 -7:1 60:1 100:1 1000:2 -1000:2 10000:4"),
    COUNT("", "4:0 1:1 2:1 3:1 0:1 10:1 16:1 30:2 40:2 64:2 100:2 1000:2 10000:4 100000:6"),
    /** A real number that may well be negative. */
    SIGNAL(
            "[a-z]?[xyzuv]\\d?|in|arg\\d+|.*(sample|value|input|error|measure|setpoint|target|angle|signal|reading|position|actual|observ|data|val$).*",
            "0.5:0 0:1 1:1 -1:1 0.1:1 0.3:1 0.7:1 -0.5:1 2:1 3:1 10:1 100:2 -100:2 1000:2 100.1:2 1000000:5"),
    MAGNITUDE("", "0.5:0 0:2 1:1 0.1:1 0.3:1 0.7:1 2:1 3:1 10:1 100:2 1000:2 100.1:2 1000000:5"),
    COEFFICIENT("", "0.5:0 0.1:1 0.8:1 2:3 10:3"),
    /** A boolean or an enum. */
    SWITCH("", "0:0 1:1");

    /** A value, and how unusual it is. */
    @Immutable
    record Choice(double value, int oddness) {}

    private static final long NANOS_PER_MILLI = 1_000_000;

    private final Pattern names;
    final ImmutableList<Choice> choices;

    Role(String names, String choices) {
        this.names = Pattern.compile(names);
        this.choices = Splitter.on(' ')
                .splitToStream(choices)
                .map(Splitter.on(':')::splitToList)
                .map(pair -> new Choice(Double.parseDouble(pair.get(0)), Integer.parseInt(pair.get(1))))
                .collect(ImmutableList.toImmutableList());
    }

    static Role of(String name, Type type, boolean isSetting) {
        if (type.getSort() == Type.BOOLEAN || type.getSort() == Type.OBJECT) {
            return SWITCH;
        }
        boolean isReal = Datum.isReal(type);
        String lower = name.toLowerCase(Locale.ROOT);
        Stream<Role> candidates = isReal
                ? Stream.of(
                        TIMESTAMP, SAMPLE_RATE, FREQUENCY, RATE, TIME_STEP, FRACTION, LOWER, UPPER, DURATION, SIGNAL)
                : Stream.of(TIMESTAMP, SAMPLE_RATE, FREQUENCY, RATE, DURATION, LOWER, UPPER, POSITION, QUANTITY, KEY);
        return candidates
                .filter(role -> role.names.matcher(lower).matches()
                        || (role == DURATION && unit(name).isPresent()))
                .filter(role -> role != TIMESTAMP || type.getSize() == 2)
                .filter(role -> isSetting ? role != SIGNAL && role != KEY : role != RATE)
                .findFirst()
                .orElse(!isReal ? COUNT : isSetting ? COEFFICIENT : MAGNITUDE);
    }

    /** The nanoseconds in the unit of a time, or in the usual one for its type. */
    static long unit(String name, Type type) {
        return unit(name).orElse(Datum.isReal(type) ? 1000 * NANOS_PER_MILLI : NANOS_PER_MILLI);
    }

    private static Optional<Long> unit(String name) {
        if (name.matches("(?i).*nano.*") || name.endsWith("Ns")) {
            return Optional.of(1L);
        } else if (name.matches("(?i).*micro.*") || name.endsWith("Us")) {
            return Optional.of(1000L);
        } else if (name.matches("(?i).*milli.*") || name.endsWith("Ms")) {
            return Optional.of(NANOS_PER_MILLI);
        }
        return name.matches("seconds|.*Sec(ond)?s?") ? Optional.of(1000 * NANOS_PER_MILLI) : Optional.empty();
    }
}
