package dev.polyinv.campaign.client;

import com.google.common.collect.Range;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a proof says.
 *
 * @param clauses conditions that are true at each place of the property
 * @param ranges the printed range of each variable and template
 * @param bounded whether all that the code writes is said to stay finite
 * @param assumptions as the report lists them
 */
public record Promise(
        List<String> clauses, Map<String, Range<Double>> ranges, boolean bounded, List<String> assumptions) {
    /** A condition that is claimed for every client. */
    public static Promise that(String condition) {
        return new Promise(Expression.conjuncts(condition), Map.of(), false, List.of());
    }

    public static Promise of(PropertyResult property, Outcome.Proved proof) {
        List<String> clauses = new ArrayList<>();
        switch (property.kindName()) {
            case "holds" -> clauses.addAll(Expression.conjuncts(property.text()));
            case "avoid" -> clauses.add("!(" + property.text() + ")");
            case "bound" ->
                clauses.add(
                        property.text() + " <= " + new BigDecimal(proof.bound().orElseThrow()));
            default -> {}
        }
        Map<String, Range<Double>> ranges = new LinkedHashMap<>();
        for (var printed : List.of(proof.ranges(), proof.templates())) {
            printed.forEach((name, range) -> {
                if (Double.isFinite(range.lo()) && Double.isFinite(range.hi())) {
                    ranges.put(name, Range.closed(range.lo() + 0.0, range.hi() + 0.0));
                }
            });
        }
        return new Promise(clauses, ranges, property.kindName().equals("bounded"), property.assumptions());
    }

    /** The kinds of assumption that the client can't read, and so doesn't keep to. */
    public List<String> sentencesNotUnderstood() {
        return new Restrictions(assumptions).notUnderstood();
    }
}
