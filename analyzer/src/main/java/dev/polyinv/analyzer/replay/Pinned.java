package dev.polyinv.analyzer.replay;

import com.google.common.base.Splitter;
import com.google.common.primitives.Doubles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A name that is assumed equal to a number is a constant of the system, so a counterexample doesn't list it. */
final class Pinned {
    private Pinned() {}

    /** The value of each name that an assumption such as {@code gain == 0.5 && ...} gives. */
    static Map<String, Double> by(List<String> assumptions) {
        Map<String, Double> values = new LinkedHashMap<>();
        assumptions.stream()
                .filter(assumption -> !assumption.contains("||"))
                .flatMap(Splitter.on("&&")::splitToStream)
                .map(Splitter.on("==").trimResults()::splitToList)
                .filter(sides -> sides.size() == 2)
                .forEach(sides -> {
                    Double value = Doubles.tryParse(sides.get(1).replace("_", ""));
                    if (value != null) {
                        values.put(sides.get(0), value);
                    }
                });
        return values;
    }
}
