package dev.polyinv.certificate;

import dev.polyinv.property.Clause;
import java.util.List;

/**
 * A proof by cases on a value that is chosen once, at the start, such as a filter's cutoff.
 *
 * @param input the name of an input of the entry branches
 * @param below facts about the runs in which that input is at most {@code at}
 * @param above facts about all other runs
 * @param claims clauses that hold in both cases, beyond those that the cases' facts state
 */
public record SplitFact(String input, double at, List<Fact> below, List<Fact> above, List<Claim> claims)
        implements Fact {
    public record Claim(int location, Clause clause) {}

    public SplitFact {
        below = List.copyOf(below);
        above = List.copyOf(above);
        claims = List.copyOf(claims);
    }
}
