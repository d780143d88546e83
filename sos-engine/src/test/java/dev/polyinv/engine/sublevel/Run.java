package dev.polyinv.engine.sublevel;

import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.List;

/** One attempt of the prover after the box prover, as the engine runs it. */
record Run(Task task, Attempt attempt) {
    static Run of(Pps system, Property property) {
        return of(system, property, List.of(), settings(Arithmetic.JVM, 0, 4));
    }

    static Run of(Pps system, Property property, List<Quantity> templates, Settings settings) {
        Task task = task(system, property, templates, settings);
        Knowledge nothing = Knowledge.none(system, settings.arithmetic(), Work.unlimited());
        Knowledge boxes = BoxProver.fine().attempt(task, nothing).known();
        return new Run(task, new SublevelProver().attempt(task, boxes));
    }

    static Task task(Pps system, Property property, List<Quantity> templates, Settings settings) {
        Observation seen = Simulator.explore(system, property, Simulator.Effort.QUICK, Work.unlimited());
        return new Task(property, templates, seen, settings, Work.unlimited(), Progress.SILENT);
    }

    static Settings settings(Arithmetic arithmetic, int degree, int maxDegree) {
        return new Settings(arithmetic, Settings.Strategy.SOS, Settings.Program.LOCAL, degree, maxDegree);
    }

    Knowledge known() {
        return attempt.known();
    }

    boolean isProved() {
        return task.prove(known()).isPresent();
    }

    Proof proof() {
        return task.prove(known()).orElseThrow(() -> new AssertionError(attempt.note()));
    }

    double bound() {
        return proof().bound().orElseThrow();
    }

    Interval range(int variable) {
        return proof().known().at(0).box().side(variable);
    }

    SublevelFact firstInvariant() {
        return known().facts().stream()
                .filter(SublevelFact.class::isInstance)
                .map(SublevelFact.class::cast)
                .findFirst()
                .orElseThrow();
    }

    int degree() {
        return known().facts().stream()
                .mapToInt(fact -> fact instanceof SublevelFact sublevel ? sublevel.degree() : 0)
                .max()
                .orElse(0);
    }
}
