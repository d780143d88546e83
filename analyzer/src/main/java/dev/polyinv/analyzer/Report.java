package dev.polyinv.analyzer;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * The results of one run.
 *
 * @param warnings remarks on the inputs as a whole
 * @param errors a message for each class that couldn't be read. An unread class may hold properties, so a run
 *     with errors is never a success
 */
public record Report(List<MethodResult> methods, List<String> warnings, List<String> errors, Duration time) {
    public Report {
        methods = List.copyOf(methods);
        warnings = List.copyOf(warnings);
        errors = List.copyOf(errors);
    }

    public Stream<PropertyResult> properties() {
        return methods.stream().flatMap(method -> method.properties().stream());
    }

    public long count(Status status) {
        return properties().filter(property -> property.status() == status).count();
    }

    /** Whether every property is proved, and there are no errors. */
    public boolean allProved() {
        return errors.isEmpty() && properties().allMatch(property -> property.status() == Status.PROVED);
    }

    /** Whether the analyzer itself failed on some property. */
    public boolean crashed() {
        return properties().anyMatch(property -> property.outcome() instanceof Outcome.Crashed);
    }
}
