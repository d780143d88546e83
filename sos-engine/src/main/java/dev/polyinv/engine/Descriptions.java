package dev.polyinv.engine;

import static java.util.stream.Collectors.joining;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.SplitFact;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.check.Region;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Says what a proof is made of. It reads only the proof, so a stored certificate is described like a new one. */
final class Descriptions {
    /** Cutting planes can be hundreds. Leaving clauses out keeps the text true. */
    private static final int CLAUSES_SHOWN = 4;

    private static final int DIGITS = 7;

    private Descriptions() {}

    /** The dearest rule that was used. A box that holds its own image is one cell that comes home in one step. */
    static String prover(Proof proof) {
        List<Fact> facts = leaves(proof.known().facts()).toList();
        if (facts.stream().anyMatch(SublevelFact.class::isInstance)) {
            return "sos";
        }
        boolean affine = facts.stream().anyMatch(AffineFact.class::isInstance)
                && facts.stream().noneMatch(CellFact.class::isInstance);
        return affine ? "affine" : "cells";
    }

    static OptionalInt degree(Proof proof) {
        return leaves(proof.known().facts())
                .flatMap(fact -> fact instanceof SublevelFact sublevel ? sublevel.places().stream() : Stream.empty())
                .mapToInt(place -> place.polynomials().stream()
                        .mapToInt(Polynomial::degree)
                        .max()
                        .orElse(0))
                .max();
    }

    /** A condition that holds at the property's sites, but for the rounding of polynomials' coefficients in print. */
    static String invariant(Proof proof) {
        List<String> sites = proof.property().sites().stream()
                .filter(site -> !proof.known().at(site.location()).isEmpty())
                .map(site -> region(proof.known(), site.location()))
                .distinct()
                .toList();
        return switch (sites.size()) {
            case 0 -> "1 <= 0";
            case 1 -> sites.get(0);
            default -> sites.stream().collect(joining(") || (", "(", ")"));
        };
    }

    private static String region(Knowledge known, int location) {
        Pps system = known.system();
        Region region = known.at(location);
        Stream<String> clauses = region.clauses().stream()
                .sorted(Comparator.<Clause>comparingInt(Descriptions::degree).reversed())
                .limit(CLAUSES_SHOWN)
                .map(clause -> clause.format(system::name));
        Stream<String> sides = system.locations().get(location).live().stream()
                .filter(k -> region.box().side(k).isBounded())
                .map(k -> range(system.name(k), region.box().side(k)));
        String text = Stream.concat(clauses, sides).collect(joining(" && "));
        return text.isEmpty() ? "0 <= 0" : text;
    }

    /** {@code lo <= name <= hi}, rounded outward. */
    static String range(String name, Interval side) {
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

    private static Stream<Fact> leaves(List<Fact> facts) {
        return facts.stream()
                .flatMap(fact -> fact instanceof SplitFact split
                        ? Stream.concat(leaves(split.below()), leaves(split.above()))
                        : Stream.of(fact));
    }
}
