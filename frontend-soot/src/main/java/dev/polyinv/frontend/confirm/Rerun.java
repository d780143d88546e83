package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.BytecodeWitness.Step;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Makes the steps of a log again, or those of an edited one. */
final class Rerun extends UnguidedRun {
    private final Iterator<Step> steps;
    private Step step;
    private long left;
    private int given;

    Rerun(Harness harness, Oracle oracle, List<Step> log) {
        super(harness, oracle);
        steps = log.iterator();
        step = steps.next();
    }

    @Override
    Constant choose(String name, NumberType type, Enclosure range) {
        if (given < step.values().size() && step.values().get(given).name().equals(name)) {
            Constant value = step.values().get(given++).value();
            if (value.type() == type && Stimulus.isWithin(value, range)) {
                return value;
            }
        }
        throw new Stop();
    }

    @Override
    Method callee() {
        return step.call().orElseThrow(Stop::new);
    }

    @Override
    boolean tests(Place place) {
        return super.tests(place)
                || (left == 0 && !steps.hasNext() && !explorer.pace().settles());
    }

    @Override
    void next(Optional<Site> head) {
        if (left == 0) {
            if (!steps.hasNext()) {
                throw new Stop();
            }
            step = steps.next();
            left = step.repeat();
        }
        left--;
        given = 0;
    }

    /** The last step is left to the interpreter, which tests the property. */
    @Override
    long steadySteps() {
        return left - 1;
    }

    @Override
    void skip(long count) {
        left -= count;
    }
}
