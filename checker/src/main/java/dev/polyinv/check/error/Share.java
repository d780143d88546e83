package dev.polyinv.check.error;

import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The part of an error bound that comes from one source line. No proof rests on it. */
public record Share(int line, double share) {
    /** The largest first. Amounts of an unknown line are left out, and the rest add up to 1. */
    static List<Share> of(Map<Integer, Double> amounts) {
        List<Map.Entry<Integer, Double>> known = amounts.entrySet().stream()
                .filter(entry -> entry.getKey() > 0 && entry.getValue() >= Double.MIN_NORMAL)
                .toList();
        double total = known.stream().mapToDouble(Map.Entry::getValue).sum();
        return known.stream()
                .map(entry -> new Share(entry.getKey(), entry.getValue() / total))
                .sorted(Comparator.comparingDouble(Share::share).reversed().thenComparingInt(Share::line))
                .toList();
    }
}
