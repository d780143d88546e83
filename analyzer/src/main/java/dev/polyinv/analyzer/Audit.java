package dev.polyinv.analyzer;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The results of an audit.
 *
 * @param findings those that the baseline doesn't accept, one for each cause, the most plausible first
 * @param accepted the others
 * @param proofs for classes in which nothing was found
 * @param coverage how far each class got, by its name
 * @param unreadable a message for each class file that couldn't be read
 */
public record Audit(
        List<Finding> findings,
        List<Finding> accepted,
        List<ProvedClass> proofs,
        Map<String, Coverage> coverage,
        List<String> unreadable,
        List<String> warnings,
        Duration time) {
    /** How far the search of a class got. */
    public enum Coverage {
        SEARCHED,
        /** No way was found for a caller to make an object. */
        NOT_BUILT,
        /** The work or the time ran out before each method was called. */
        CUT_SHORT,
        /** The analyzer itself failed. A warning says how. */
        FAILED
    }

    /**
     * Lasting harm.
     *
     * @param cause the same for the same fault, wherever its line moves
     * @param message what goes wrong, in one sentence
     * @param result the class, with the one violated property
     */
    public record Finding(String cause, String message, MethodResult result) {}

    /**
     * What was proved of a class.
     *
     * @param assumptions the ranges that a spec file has to give for the proofs
     */
    public record ProvedClass(List<String> assumptions, MethodResult result) {}

    public Audit {
        findings = List.copyOf(findings);
        accepted = List.copyOf(accepted);
        proofs = List.copyOf(proofs);
        coverage = ImmutableMap.copyOf(coverage);
        unreadable = List.copyOf(unreadable);
        warnings = List.copyOf(warnings);
    }

    /** The findings and then the proofs, in the form of a check. A class that can't be read is only a warning. */
    public Report report() {
        return new Report(
                Stream.concat(
                                findings.stream().map(Finding::result),
                                proofs.stream().map(ProvedClass::result))
                        .toList(),
                Stream.concat(warnings.stream(), unreadable.stream()).toList(),
                List.of(),
                time);
    }

    /** The names of the classes that got this far. */
    public List<String> classes(Coverage extent) {
        return List.copyOf(Maps.filterValues(coverage, extent::equals).keySet());
    }
}
