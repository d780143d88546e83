package dev.polyinv.check.time;

import dev.polyinv.certificate.DriftFact;
import dev.polyinv.certificate.FrontierFact;
import dev.polyinv.certificate.PowerFact;
import dev.polyinv.certificate.RunFact;
import dev.polyinv.certificate.StepwiseFact;
import dev.polyinv.certificate.TimedFact;
import dev.polyinv.certificate.WindowFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.check.Span;
import dev.polyinv.check.affine.PowerRule;
import dev.polyinv.check.flowpipe.FlowpipeRule;
import java.util.List;

/** Hands each fact about steps to its rule. */
public final class TimedRules {
    private TimedRules() {}

    /** Spans that hold of every run. */
    public static List<Span> establish(TimedFact fact, Knowledge known) throws Rejection {
        if (fact instanceof PowerFact power) {
            return PowerRule.establish(power, known);
        } else if (fact instanceof DriftFact drift) {
            return DriftRule.establish(drift, known);
        } else if (fact instanceof StepwiseFact stepwise) {
            return FlowpipeRule.establish(stepwise, known);
        } else if (fact instanceof FrontierFact frontier) {
            return FrontierRule.establish(frontier, known);
        } else if (fact instanceof RunFact run) {
            return RunRule.establish(run, known);
        }
        return WindowRule.establish((WindowFact) fact, known);
    }
}
