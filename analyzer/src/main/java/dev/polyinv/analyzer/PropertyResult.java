package dev.polyinv.analyzer;

import dev.polyinv.frontend.Claim;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One property, and what became of it.
 *
 * @param text the expression as the user wrote it; empty for kind {@code BOUNDED}
 * @param line the source line to look at: an unsupported construct's, a hazard's, or else the method's. 0 if unknown
 * @param assumptions all that the answer rests on
 * @param warnings reasons why the answer may say less than it seems to
 * @param evidence present if the code could be modelled and {@link Analyzer#keepEvidence} asked for it
 * @param incomplete whether a limit, such as the timeout, cut the analysis short, so that a better answer may exist
 */
public record PropertyResult(
        Property.Kind kind,
        String text,
        int line,
        Arithmetic arithmetic,
        Outcome outcome,
        Observed observed,
        List<String> assumptions,
        List<String> warnings,
        Duration time,
        Optional<Evidence> evidence,
        boolean incomplete,
        Horizon horizon) {
    public PropertyResult {
        assumptions = List.copyOf(assumptions);
        warnings = List.copyOf(warnings);
    }

    /** A result about all steps. */
    public PropertyResult(
            Property.Kind kind,
            String text,
            int line,
            Arithmetic arithmetic,
            Outcome outcome,
            Observed observed,
            List<String> assumptions,
            List<String> warnings,
            Duration time,
            Optional<Evidence> evidence,
            boolean incomplete) {
        this(
                kind,
                text,
                line,
                arithmetic,
                outcome,
                observed,
                assumptions,
                warnings,
                time,
                evidence,
                incomplete,
                Horizon.FOREVER);
    }

    /** A result about all steps, that no limit cut short. */
    public PropertyResult(
            Property.Kind kind,
            String text,
            int line,
            Arithmetic arithmetic,
            Outcome outcome,
            Observed observed,
            List<String> assumptions,
            List<String> warnings,
            Duration time,
            Optional<Evidence> evidence) {
        this(kind, text, line, arithmetic, outcome, observed, assumptions, warnings, time, evidence, false);
    }

    public Status status() {
        return outcome.status();
    }

    /** The property in a phrase, such as {@code bound of abs(y)}. */
    public String title() {
        return title(kind, text) + horizon.phrase();
    }

    public static String title(Claim claim) {
        return title(claim.kind(), claim.text()) + claim.horizon().phrase();
    }

    public static String title(Property.Kind kind, String text) {
        return switch (kind) {
            case HOLDS -> text;
            case BOUND -> "bound of " + text;
            case AVOID -> "never " + text;
            case BOUNDED -> "the state is bounded";
            case SETTLES -> "settling step of " + text;
            case ERROR -> "rounding error of " + text;
            case SAFE -> text.isEmpty() || text.startsWith("(") ? ("safe " + text).strip() : "safe, but for " + text;
        };
    }

    /** The word that reports use for the kind. */
    public String kindName() {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    /** The proved upper bound. */
    public OptionalDouble bound() {
        return outcome instanceof Outcome.Proved proved ? proved.bound() : OptionalDouble.empty();
    }

    /** How far the bound is above the observed value, as a share of that value, unless that is zero. */
    public OptionalDouble gap() {
        return observed.value().stream()
                .flatMap(reached -> bound().stream().map(bound -> (bound - reached) / Math.abs(reached)))
                .filter(Double::isFinite)
                .findFirst();
    }

    /** Why the property is neither proved nor violated. */
    public Optional<String> reason() {
        if (outcome instanceof Outcome.Crashed crashed) {
            return Optional.of(crashed.reason());
        }
        return outcome instanceof Outcome.Undecided undecided ? Optional.of(undecided.reason()) : Optional.empty();
    }
}
