package dev.polyinv.campaign.generate;

import dev.polyinv.campaign.generate.Program.Form;
import dev.polyinv.campaign.generate.Variables.Real;
import java.util.List;

/** The way in to the generator. */
public final class Generator {
    /** The longest buffer that a run passes. The replay tries each element at each step, so it must be short. */
    public static final int MAX_BUFFER = 3;

    private Generator() {}

    public static Program program(long seed) {
        Draft draft = new Draft(seed);
        Form form = draft.dice.pick(Form.LOOP, Form.LOOP, Form.LOOP, Form.STEP, Form.STEP, Form.CLASS);
        return form == Form.LOOP ? new LoopWriter(draft).write() : new ObjectWriter(draft).write(form);
    }

    static List<Real> sensors(Draft draft) {
        Real sensor = draft.precision.equals("float")
                ? new Real("Env.sample()", "float")
                : new Real("Env.sensor()", "double");
        return draft.dice.chance(0.7) ? List.of(sensor) : List.of();
    }

    /** The first, and often not all of the others, so that the frontend has something to slice away. */
    static List<String> someOf(List<String> names, Dice dice) {
        double share = dice.pick(0.3, 1.0);
        return names.stream()
                .filter(name -> name.equals(names.get(0)) || dice.chance(share))
                .toList();
    }
}
