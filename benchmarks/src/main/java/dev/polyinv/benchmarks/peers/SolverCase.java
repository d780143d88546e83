package dev.polyinv.benchmarks.peers;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.export.SdpExport;
import dev.polyinv.engine.export.SdpExport.NoProgramException;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.frontend.Extraction.Extracted;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.work.Work;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One program to solve.
 *
 * @param property the position of the property among those that the selector picks, from 1
 */
record SolverCase(Path classes, String selector, int property, Settings.Program program, int degree) {
    SosProgram build() throws InputException, NoProgramException {
        List<Extracted> found = new ArrayList<>();
        Analyzer.of(List.of(classes)).include(List.of(selector)).extract((job, extraction) -> {
            if (extraction instanceof Extracted extracted) {
                found.add(extracted);
            }
        });
        if (property < 1 || property > found.size()) {
            throw new IllegalArgumentException(selector + " has no property " + property + " that can be modelled");
        }
        Extracted model = found.get(property - 1);
        Settings settings = new Settings(Arithmetic.JVM, Settings.Strategy.SOS, program, degree, 0);
        return SdpExport.program(model.system(), model.property(), settings, Work.unlimited());
    }

    List<String> toArguments() {
        return List.of(classes.toString(), selector, "" + property, program.name(), "" + degree);
    }

    static SolverCase fromArguments(String[] arguments) {
        return new SolverCase(
                Path.of(arguments[0]),
                arguments[1],
                Integer.parseInt(arguments[2]),
                Settings.Program.valueOf(arguments[3]),
                Integer.parseInt(arguments[4]));
    }
}
