package dev.polyinv.maven;

import dev.polyinv.analyzer.Audit;
import dev.polyinv.analyzer.Listener;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.report.AuditReport;
import dev.polyinv.analyzer.report.Printable;
import dev.polyinv.analyzer.report.Sources;
import dev.polyinv.analyzer.report.TextReport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.maven.plugin.logging.Log;

/** Logs each result as it comes, after a {@code File.java:[line]} that IDEs link. */
final class BuildLog implements Listener {
    private final Log log;
    private final Sources sources;
    private final Set<Status> failing;
    private final List<String> failures = new ArrayList<>();

    BuildLog(Log log, Sources sources, Set<Status> failing) {
        this.log = log;
        this.sources = sources;
        this.failing = failing;
    }

    /** One line for each property that fails the build. */
    List<String> failures() {
        return List.copyOf(failures);
    }

    @Override
    public void working(String method, String activity) {
        log.debug(Printable.line(method + ": " + activity));
    }

    @Override
    public void found(Audit.Finding finding) {
        log.info("found: " + AuditReport.headline(finding));
    }

    @Override
    public void finished(MethodResult method) {
        for (PropertyResult property : method.properties()) {
            String verdict = TextReport.verdict(method, property);
            if (property.outcome() instanceof Outcome.Proved proved
                    && property.warnings().isEmpty()
                    && !property.incomplete()) {
                log.info(verdict + (proved.reused() ? " (stored certificate)" : ""));
                continue;
            }
            String headline = place(method, property) + verdict;
            boolean fails = failing.contains(property.status());
            if (fails) {
                failures.add(headline);
            }
            Consumer<String> level = fails ? log::error : log::warn;
            level.accept(headline);
            TextReport.PLAIN.details(property).forEach(line -> level.accept("  " + line));
            if (property.outcome() instanceof Outcome.Crashed crash) {
                log.debug(crash.cause());
            }
        }
    }

    private String place(MethodResult method, PropertyResult property) {
        return method.file()
                .map(file -> sources.find(file).map(Path::toString).orElse(file))
                .map(file -> Printable.line(file) + (property.line() > 0 ? ":[" + property.line() + "] " : ": "))
                .orElse("");
    }
}
