package dev.polyinv.engine.simulate;

import dev.polyinv.engine.Deadline;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Searches the runs of a system for the worst case. The same system always gives the same observation. */
public final class Simulator {
    public enum Effort {
        /** Before any proof: a few tens of milliseconds. */
        QUICK,
        /** When a property stays open, or a bound stays far from what was seen: a few seconds. */
        THOROUGH
    }

    private Simulator() {}

    public static Observation explore(Pps system, Property property, Effort effort, Deadline deadline) {
        Observation.Reach nothing = new Observation.Reach(Map.of(), OptionalDouble.empty());
        return new Observation(nothing, nothing, Map.of(), false, Optional.empty());
    }
}
