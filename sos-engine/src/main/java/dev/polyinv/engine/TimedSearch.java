package dev.polyinv.engine;

import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.time.PowerProver;
import dev.polyinv.engine.time.DriftProver;
import dev.polyinv.engine.time.RunProver;

/** Runs the provers on a property that is about some of the steps, the cheap ones first. */
final class TimedSearch {
    private static final double TURN = 0.45;

    private final Portfolio portfolio;
    private final Property property;
    private final Settings.Depth depth;

    TimedSearch(Portfolio portfolio) {
        this.portfolio = portfolio;
        property = portfolio.task().property();
        depth = portfolio.task().settings().depth();
    }

    /** These take about as long for any horizon. */
    void tryQuickly() {
        run("powers", new PowerProver());
        run("drift", new DriftProver());
    }

    void search() {
        Horizon horizon = property.horizon();
        tryQuickly();
        run("the only run", new RunProver());
        if (horizon.ends() && isFromTheStart()) {
            run("counting the steps", new WindowProver(horizon, Settings.Depth.QUICK));
        }
    }

    private boolean isFromTheStart() {
        return property.horizon().after() == 0 && property.kind() != Property.Kind.SETTLES;
    }

    private void run(String name, Prover prover) {
        portfolio.unlessDone(() -> portfolio.run(name, prover, TURN));
    }
}
