package dev.polyinv.analyzer.report;

import com.google.common.base.Strings;
import java.util.ArrayList;
import java.util.List;

/** Labelled rows of printable text, whose values line up. */
final class Rows {
    static final int LABEL_WIDTH = 11;

    private final List<String> lines = new ArrayList<>();

    void add(String label, String value) {
        add(label, List.of(value));
    }

    /** Only the first line carries the label. With no values there is no row. */
    void add(String label, List<String> values) {
        String margin = label;
        for (String value : values) {
            for (String line : Printable.lines(value)) {
                lines.add(Strings.padEnd(margin, LABEL_WIDTH, ' ') + line);
                margin = "";
            }
        }
    }

    List<String> lines() {
        return List.copyOf(lines);
    }
}
