package dev.polyinv.engine;

import dev.polyinv.certificate.FrontierFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Settling;
import dev.polyinv.engine.search.Task;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.transition.Detail;

/** Pushes boxes through the first steps, and leaves the later ones to the plain provers, from where the boxes end. */
record FrontierProver(Settings settings) implements Prover {
    /** About a second's worth. */
    private static final int MAX_IMAGES = 6000;

    /** The boxes are followed this much further than runs were seen to settle. */
    private static final double BEYOND = 1.1;

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Horizon horizon = task.property().horizon();
        long settled = task.property().kind() == Property.Kind.SETTLES
                ? (long) (BEYOND * task.seen().real().objective().orElse(0)) + 1
                : horizon.after();
        long last = horizon.within() <= MAX_IMAGES / 2 ? horizon.within() : settled;
        if (last == 0 || last > MAX_IMAGES) {
            return Attempt.of(known, "");
        }
        try {
            Knowledge early = known.with(new FrontierFact(Detail.STANDARD, (int) last, MAX_IMAGES));
            boolean isWorthATail = last < horizon.within()
                    && Settling.implies(
                            early,
                            early.timeline().spans(new Horizon(last, last)).get(0),
                            task.property());
            return isWorthATail
                    ? new WindowProver(new Horizon(last, Long.MAX_VALUE), settings).attempt(task, early)
                    : Attempt.of(early, "");
        } catch (UnmetObligation rejection) {
            return Attempt.of(known, "");
        }
    }
}
