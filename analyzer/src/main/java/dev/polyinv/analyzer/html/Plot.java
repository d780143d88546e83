package dev.polyinv.analyzer.html;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.polyinv.analyzer.Evidence;
import dev.polyinv.analyzer.html.PlotCoordinates.Shape;
import dev.polyinv.analyzer.report.Printable;
import dev.polyinv.engine.Verdict;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The data from which the page's script draws one property: a place for each of its sites that some run reaches. */
record Plot(List<String> names, boolean counterexample, List<Place> places) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** A class with more modes has only its first ones drawn. */
    private static final int MAX_PLACES = 12;

    /**
     * What is drawn at one location.
     *
     * @param variables those that the reader can pick, the likeliest first
     * @param invariant one shape, if there is a proof
     * @param allowed one shape, if the property has a boundary
     */
    record Place(
            String name,
            List<Integer> variables,
            List<Double> origins,
            List<Shape> invariant,
            List<Shape> initial,
            List<Shape> allowed,
            List<List<@Nullable Double>> samples,
            List<List<Point>> runs) {}

    record Point(long step, List<@Nullable Double> at) {}

    /** Nothing if there is no state to draw. */
    static Optional<Plot> of(Evidence evidence) {
        SitePictures all = new SitePictures(evidence);
        List<Place> places = evidence.property().sites().stream()
                .flatMap(site -> all.at(site).stream())
                .limit(MAX_PLACES)
                .toList();
        List<String> names = evidence.system().variables().stream()
                .map(variable -> Printable.line(variable.name()))
                .toList();
        return places.isEmpty()
                ? Optional.empty()
                : Optional.of(new Plot(names, evidence.verdict() instanceof Verdict.Violated, places));
    }

    String toJson() {
        return JSON.valueToTree(this).toString();
    }
}
