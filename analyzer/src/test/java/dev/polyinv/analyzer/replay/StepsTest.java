package dev.polyinv.analyzer.replay;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StepsTest {
    /** Adds its input up to 2, and from there on ten times as much. */
    private static final Pps COUNTER = new PpsBuilder(NumberType.DOUBLE, "x")
            .start(b -> {})
            .loop(b -> {
                b.guard(b.get("x"), Comparison.LESS, b.constant(2), true);
                b.set("x", b.get("x").plus(b.input("u", 0, 1)));
            })
            .loop(b -> {
                b.guard(b.get("x"), Comparison.LESS, b.constant(2), false);
                b.set("x", b.get("x").plus(b.input("u", 0, 1).times(10)));
            })
            .build();

    private static final Property SMALL = Property.holds(0, Condition.of(Inequality.atMost(Polynomial.variable(0), 5)));

    @Test
    void givesTheBranchThatTheGuardsChoose() {
        List<Steps.Step> steps = Lists.newArrayList(run(COUNTER, 1, 12));
        assertEquals(List.of(0, 1, 1, 2), steps.stream().map(Steps.Step::branch).toList());
        assertEquals(Map.of(), steps.get(0).inputs());
        assertEquals(Map.of("u", 1.0), steps.get(3).inputs());
        assertTrue(run(COUNTER, 1, 12).breaks(SMALL));
    }

    @Test
    void refusesAnInputThatIsAssumedAwayAndAnEndThatIsMisstated() {
        assertFalse(run(COUNTER, 1.5, 18).breaks(SMALL));
        assertFalse(run(COUNTER, 1, 13).breaks(SMALL));
    }

    @Test
    void refusesAChoiceThatTheCodeCannotMakeThatOften() {
        List<Branch> branches = new ArrayList<>(COUNTER.branches());
        Branch loop = branches.get(1);
        List<Instruction> body = new ArrayList<>(loop.body());
        body.add(new Choice("the loop goes on", 0, 1));
        branches.set(1, new Branch("", 0, 0, body, loop.results()));
        assertEquals(2, Iterables.size(run(new Pps(COUNTER.variables(), COUNTER.locations(), branches), 1, 12)));
    }

    private static Steps run(Pps system, double input, double end) {
        return new Steps(
                system,
                new Counterexample(
                        Map.of("x", 0.0),
                        List.of(new Counterexample.Stretch("", Map.of("u", input), 3, 1)),
                        3,
                        0,
                        Map.of("x", end),
                        0));
    }
}
