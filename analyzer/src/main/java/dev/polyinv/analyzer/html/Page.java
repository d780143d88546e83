package dev.polyinv.analyzer.html;

import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.files.Release;
import dev.polyinv.analyzer.report.Figures;
import dev.polyinv.analyzer.report.Printable;
import dev.polyinv.analyzer.report.Sources;
import dev.polyinv.analyzer.report.TextReport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the template shows.
 *
 * @param index every property, the unproved ones first; or nothing, if there is only one
 */
record Page(
        String version,
        String summary,
        String total,
        String time,
        List<Count> counts,
        List<String> errors,
        List<String> warnings,
        List<Entry> index,
        List<Method> methods) {

    record Count(Status status, long count) {}

    record Entry(String id, Status status, String method, String claim) {}

    record Method(String name, String place, List<Card> cards, List<Excerpt.Line> source) {
        boolean hasSource() {
            return !source.isEmpty();
        }
    }

    static Page of(Report report, Sources sources) {
        List<Entry> index = new ArrayList<>();
        List<Method> methods = new ArrayList<>();
        for (MethodResult method : report.methods()) {
            String name = Printable.line(method.name());
            List<Card> cards = new ArrayList<>();
            List<Excerpt.Line> source = source(method, sources);
            for (PropertyResult property : method.properties()) {
                String id = "property-" + (index.size() + 1);
                index.add(new Entry(id, property.status(), name, TextReport.claim(property)));
                cards.add(new Card(id, property, source));
            }
            methods.add(new Method(name, place(method, sources), cards, source));
        }
        index.sort(Comparator.comparing(entry -> entry.status() == Status.PROVED));
        return new Page(
                Release.VERSION,
                TextReport.PLAIN.summary(report),
                Figures.count(index.size(), "property", "properties"),
                Figures.seconds(report.time()),
                Stream.of(Status.values())
                        .map(status -> new Count(status, report.count(status)))
                        .filter(count -> count.count() > 0)
                        .toList(),
                report.errors().stream().map(Printable::line).toList(),
                report.warnings().stream().map(Printable::line).toList(),
                index.size() > 1 ? index : List.of(),
                methods);
    }

    boolean hasIndex() {
        return !index.isEmpty();
    }

    private static String place(MethodResult method, Sources sources) {
        return method.file()
                .map(file -> Printable.line(sources.relative(file)) + (method.line() > 0 ? ":" + method.line() : ""))
                .orElse("");
    }

    private static List<Excerpt.Line> source(MethodResult method, Sources sources) {
        var marked = method.properties().stream()
                .filter(property -> property.status() == Status.UNSUPPORTED)
                .map(PropertyResult::line)
                .collect(Collectors.toSet());
        return method.file()
                .flatMap(sources::find)
                .map(file -> Excerpt.around(file, method.line(), marked))
                .orElse(List.of());
    }
}
