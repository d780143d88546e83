package dev.polyinv.engine;

import dev.polyinv.certificate.WindowFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.property.Timing;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;

/** Decides a property that is about some of the steps. */
record TimedSearch(
        Pps system,
        Property property,
        List<Quantity> templates,
        Settings settings,
        Deadline deadline,
        Progress progress) {
    Verdict verdict(BooleanSupplier isFalse) {
        if (property.kind() == Property.Kind.SETTLES) {
            return new Verdict.Unsupported("a settling step can't be decided yet.", 0);
        }
        Observation seen = Simulator.explore(system, property, Simulator.Effort.QUICK, deadline);
        if (seen.counterexample().isPresent()) {
            return new Verdict.Violated(seen.counterexample().get(), seen);
        }
        Task task = new Task(property, templates, seen, settings, deadline, progress);
        Knowledge known = Knowledge.none(system, property.timing(), settings.arithmetic(), deadline::expired);
        try {
            Knowledge window = known.window(new Horizon(0, property.horizon().within()));
            Property plain = property.with(Timing.NONE);
            Observation there = Simulator.explore(window.system(), plain, Simulator.Effort.QUICK, deadline);
            Portfolio portfolio =
                    new Portfolio(new Task(plain, templates, there, settings, deadline, progress), window);
            portfolio.search(isFalse);
            return task.prove(known.with(new WindowFact(
                            0, property.horizon().within(), portfolio.known().facts())))
                    .<Verdict>map(proof -> Engine.proved(proof, templates, Optional.of(seen)))
                    .orElseGet(() -> new Verdict.Unknown("no proof was found.", OptionalDouble.empty(), seen));
        } catch (Rejection e) {
            return new Verdict.Unknown(e.getMessage() + ".", OptionalDouble.empty(), seen);
        }
    }
}
