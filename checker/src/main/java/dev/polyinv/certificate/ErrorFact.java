package dev.polyinv.certificate;

import java.util.List;

/**
 * How far each state on the JVM is from the state of its exact twin, up to the property's last step. It says nothing of
 * the states themselves, and is checked when a rounding error is concluded.
 *
 * @param distances for each location and each state variable. Only those that a branch from there reads count
 */
public record ErrorFact(List<List<Double>> distances) implements Fact {
    public ErrorFact {
        distances = distances.stream().<List<Double>>map(List::copyOf).toList();
    }
}
