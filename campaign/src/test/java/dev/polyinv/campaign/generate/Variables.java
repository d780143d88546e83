package dev.polyinv.campaign.generate;

import java.util.ArrayList;
import java.util.List;

/** What the code at one point can use. Declarations add to it, so a nested block works on a copy. */
final class Variables {
    /** A {@code double} or {@code float} variable, field or element. */
    record Real(String code, String type) {}

    /** An array of two or three reals. */
    record Vector(String code, String type, int length) {
        Real at(String index) {
            return new Real(code + "[" + index + "]", type);
        }
    }

    final List<Real> state = new ArrayList<>();
    final List<Real> readOnly = new ArrayList<>();
    final List<Vector> vectors = new ArrayList<>();
    final List<String> sections = new ArrayList<>();
    /** Ring buffers, short or long. */
    final List<String> delays = new ArrayList<>();

    /** Ints from 0 to 2. */
    final List<String> modes = new ArrayList<>();

    final List<String> flags = new ArrayList<>();
    final List<String> phases = new ArrayList<>();
    final List<String> counters = new ArrayList<>();
    /** Calls that give a fresh value. */
    final List<Real> sensors = new ArrayList<>();
    /** Statements that leave the block. */
    final List<String> exits = new ArrayList<>();

    Variables copy() {
        Variables copy = new Variables();
        copy.state.addAll(state);
        copy.readOnly.addAll(readOnly);
        copy.vectors.addAll(vectors);
        copy.sections.addAll(sections);
        copy.delays.addAll(delays);
        copy.modes.addAll(modes);
        copy.flags.addAll(flags);
        copy.phases.addAll(phases);
        copy.counters.addAll(counters);
        copy.sensors.addAll(sensors);
        copy.exits.addAll(exits);
        return copy;
    }
}
