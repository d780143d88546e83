package dev.polyinv.analyzer.replay;

import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.List;

/** Writes a counterexample as Java. */
public final class Replay {
    private Replay() {}

    public static List<String> of(ClassRepository classes, Subject subject, Pps system, Counterexample run) {
        List<String> lines = new ArrayList<>();
        run.start().forEach((name, value) -> lines.add("double " + name + " = " + value + ";"));
        run.inputs().stream()
                .limit(20)
                .forEach(
                        stretch -> lines.add("// " + stretch.repeat() + " times " + stretch.call() + stretch.values()));
        return lines;
    }
}
