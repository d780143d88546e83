package dev.polyinv.certificate;

import java.util.List;

/**
 * A proof by cases on a value that is chosen once, at the start, such as a filter's cutoff.
 *
 * @param input the name of an input of the entry branches
 * @param below facts about the runs in which that input is at most {@code at}
 * @param above facts about all other runs
 */
public record SplitFact(String input, double at, List<Fact> below, List<Fact> above) implements Fact {
    public SplitFact {
        below = List.copyOf(below);
        above = List.copyOf(above);
    }
}
