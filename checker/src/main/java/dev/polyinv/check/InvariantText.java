package dev.polyinv.check;

import static java.util.stream.Collectors.joining;

import dev.polyinv.check.premise.Region;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Clause;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Writes what a proof shows, in the annotation language. */
public final class InvariantText {
    /** Cutting planes can be hundreds. Leaving clauses out keeps the text true. */
    private static final int CLAUSES_SHOWN = 4;

    private static final int DIGITS = 7;

    private InvariantText() {}

    /**
     * A condition that holds at the property's sites, but for the rounding of polynomials' coefficients in print. It leaves
     * out each part that reads a variable whose name is not {@code shown}.
     */
    public static String of(Proof proof, Predicate<String> shown) {
        List<String> sites = proof.property().sites().stream()
                .filter(site -> !proof.known()
                        .during(site.location(), proof.property().horizon())
                        .isEmpty())
                .map(site -> region(proof, site.location(), shown))
                .distinct()
                .toList();
        return switch (sites.size()) {
            case 0 -> "1 <= 0";
            case 1 -> sites.get(0);
            default -> sites.stream().collect(joining(") || (", "(", ")"));
        };
    }

    private static String region(Proof proof, int location, Predicate<String> shown) {
        Pps system = proof.known().system();
        Region region = proof.known().throughout(location, proof.property().horizon());
        Stream<String> clauses = region.clauses().stream()
                .filter(clause -> clause.variables().stream().map(system::name).allMatch(shown))
                .sorted(Comparator.<Clause>comparingInt(InvariantText::degree).reversed())
                .limit(CLAUSES_SHOWN)
                .map(clause -> clause.format(system::name));
        Stream<String> sides = system.locations().get(location).live().stream()
                .filter(k -> shown.test(system.name(k)) && region.box().side(k).isBounded())
                .map(k -> range(system.name(k), region.box().side(k)));
        String text = Stream.concat(clauses, sides).collect(joining(" && "));
        return text.isEmpty() ? "0 <= 0" : text;
    }

    /** {@code lo <= name <= hi}, rounded outward. */
    public static String range(String name, Interval side) {
        return rounded(side.lo(), RoundingMode.FLOOR) + " <= " + name + " <= "
                + rounded(side.hi(), RoundingMode.CEILING);
    }

    private static String rounded(double value, RoundingMode mode) {
        BigDecimal decimal =
                new BigDecimal(value).round(new MathContext(DIGITS, mode)).stripTrailingZeros();
        return Math.abs(value) >= 1 && Math.abs(value) < 1e9 ? decimal.toPlainString() : decimal.toString();
    }

    private static int degree(Clause clause) {
        return clause.alternatives().stream()
                .mapToInt(each -> each.excess().degree())
                .max()
                .orElse(0);
    }
}
