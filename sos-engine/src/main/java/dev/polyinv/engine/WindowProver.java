package dev.polyinv.engine;

import dev.polyinv.certificate.WindowFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;

/** Runs the cheap plain provers on the part of each run that lies in a window, where the property must hold throughout. */
record WindowProver(Horizon window, Settings settings) implements Prover {
    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Property asked = task.property();
        Property plain = new Property(
                asked.kind() == Property.Kind.SETTLES ? Property.Kind.HOLDS : asked.kind(),
                asked.sites(),
                asked.objective());
        try {
            Knowledge inside = known.window(window);
            // Few random states lie in a thin region, so a restart takes its guesses from the real runs.
            Observation seen = window.after() > 0 && !window.ends()
                    ? Simulator.explore(
                            known.system(),
                            plain.with(asked.timing().over(window)),
                            Simulator.Effort.BRIEF,
                            task.work())
                    : Simulator.explore(inside.system(), plain, Simulator.Effort.BRIEF, task.work());
            Portfolio portfolio = new Portfolio(
                    new Task(plain, task.templates(), seen, settings, task.work(), task.progress()),
                    settings.to(Settings.Depth.QUICK),
                    inside);
            portfolio.prove(() -> false);
            return Attempt.of(
                    known.with(new WindowFact(
                            window.after(),
                            window.within(),
                            portfolio.best().known().facts())),
                    String.join("; ", portfolio.best().notes()));
        } catch (UnmetObligation rejection) {
            return Attempt.of(known, "");
        }
    }
}
