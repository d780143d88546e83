package dev.polyinv.engine.loops;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.stream.IntStream;

/** One prover's attempt on one property, after the simulation and the boxes that always come first. */
public record Trial(Task task, Knowledge before, Attempt attempt) {
    /** Asks for the range of every variable at location 0. */
    public static Trial ranges(Prover prover, Pps system) {
        return of(
                prover,
                system,
                Property.bounded(
                        0, IntStream.range(0, system.dimension()).boxed().toList()));
    }

    public static Trial bound(Prover prover, Pps system, Polynomial objective) {
        return of(prover, system, Property.bound(0, Quantity.of(objective)));
    }

    public static Trial of(Prover prover, Pps system, Property property) {
        Observation seen = Simulator.explore(system, property, Simulator.Effort.QUICK, Work.unlimited());
        Task task = new Task(property, List.of(), seen, Settings.DEFAULT, Work.unlimited(), Progress.SILENT);
        Knowledge boxes = BoxProver.fine()
                .attempt(task, Knowledge.none(system, Arithmetic.JVM, Work.unlimited()))
                .known();
        return new Trial(task, boxes, prover.attempt(task, boxes));
    }

    public boolean isProved() {
        return task.prove(attempt.known()).isPresent();
    }

    public double bound() {
        return task.prove(attempt.known()).orElseThrow().bound().orElseThrow();
    }

    /** The proof holds all that the simulation reached, and at most this share more. */
    public void assertWithin(double share) {
        double gap = task.gap(attempt.known());
        assertTrue(gap >= 0 && gap <= share, "the gap is " + gap + "; " + attempt.note());
        task.seen()
                .modelled()
                .boxes()
                .forEach((location, box) -> assertTrue(
                        !attempt.known().at(location).isEmpty()
                                && attempt.known().at(location).box().contains(box),
                        "a simulated state is left out"));
    }
}
