package dev.polyinv.frontend.scan;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingInt;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.frontend.scan.Finding.Candidate;
import dev.polyinv.frontend.scan.Finding.Refused;
import java.util.List;
import java.util.Map;

/** The findings for all numeric methods of the inputs, by class and then in source order. */
public record Scan(List<Finding> findings) {
    public Scan {
        findings = List.copyOf(findings);
    }

    public List<Candidate> candidates() {
        return only(Candidate.class);
    }

    public List<Refused> refused() {
        return only(Refused.class);
    }

    /** How many methods each construct keeps out, the commonest first. */
    public Map<String, Integer> counts() {
        return refused().stream().collect(groupingBy(Refused::construct, summingInt(each -> 1))).entrySet().stream()
                .sorted(Map.Entry.<String, Integer>comparingByValue()
                        .reversed()
                        .thenComparing(Map.Entry.comparingByKey()))
                .collect(ImmutableMap.toImmutableMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private <T extends Finding> List<T> only(Class<T> kind) {
        return findings.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
