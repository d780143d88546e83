package dev.polyinv.engine;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.engine.flowpipe.FlowpipeProver;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.time.DriftProver;
import dev.polyinv.engine.time.PowerProver;
import dev.polyinv.engine.time.RunProver;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import java.util.function.BooleanSupplier;

/** Runs the provers on a property that is about some of the steps, the cheap ones first. */
final class TimedSearch {
    private static final double TURN = 0.45;

    private static final long LONG_HORIZON = 10_000;

    /** As a share of the settling step, or of the bound. */
    private static final double FEW_STEPS = 0.04;

    private final Portfolio portfolio;
    private final Property property;

    TimedSearch(Portfolio portfolio) {
        this.portfolio = portfolio;
        property = portfolio.best().task().property();
    }

    void search(BooleanSupplier isFalse) {
        Horizon horizon = property.horizon();
        run("powers", PowerProver.QUICK);
        run("drift", new DriftProver());
        if (run("making each run", new RunProver()) && portfolio.best().proof().isPresent()) {
            return;
        }
        // A quick search for ranges doesn't pay for the last digits of a long horizon.
        if (portfolio.settings().depth() == Settings.Depth.QUICK
                && property.kind() == Property.Kind.BOUNDED
                && horizon.ends()
                && horizon.within() > LONG_HORIZON
                && portfolio.best().proof().isPresent()) {
            return;
        }
        run("powers", PowerProver.THOROUGH);
        // No simulation gets to the end of a long horizon, and the other provers need damping to do better.
        if (portfolio.best().proof().isPresent()
                && horizon.within() > LONG_HORIZON
                && horizon.ends()
                && Stability.seemsMarginal(
                        portfolio.best().known(), portfolio.best().task().seen())) {
            return;
        }
        run("pushing boxes", new FrontierProver(portfolio.settings()));
        if (portfolio.best().gap() > FlowpipeProver.CLOSE_ENOUGH) {
            portfolio.flowpipe();
            // The other provers know nothing of single steps, so they can't mend the last few.
            if (!isFromTheStart() && portfolio.best().gap() <= FEW_STEPS) {
                return;
            }
        }
        if (horizon.ends() && isFromTheStart()) {
            run("counting the steps", new WindowProver(horizon, portfolio.settings()));
        }
        portfolio.search(isFalse);
    }

    private boolean isFromTheStart() {
        return property.horizon().after() == 0 && property.kind() != Property.Kind.SETTLES;
    }

    @CanIgnoreReturnValue
    private boolean run(String name, Prover prover) {
        return portfolio.run(name, prover, TURN);
    }
}
