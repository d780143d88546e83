package dev.polyinv.engine.box;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds variables such as the t in {@code sin(w * t)}, which need only be finite. One that grows in small steps is: it
 * sticks where rounding absorbs them. For any other variable such a bound would be true, but would hide a divergence.
 */
final class Clocks {
    /** Steps of up to 2^46 are absorbed here, and a float still has room for a factor. */
    static final double STUCK = 0x1p100;

    /** For steps that are known only to be below the product of a few longs. A double still has room for a square. */
    static final double STUCK_DOUBLE = 0x1p400;

    private Clocks() {}

    static Set<Integer> of(Pps system, Property property) {
        return IntStream.range(0, system.dimension())
                .filter(k -> !property.variables().contains(k))
                .filter(k -> system.branches().stream().allMatch(branch -> feedsOnlyWaves(branch, k)))
                .boxed()
                .collect(Collectors.toSet());
    }

    private static boolean feedsOnlyWaves(Branch branch, int variable) {
        Set<Integer> growing = new HashSet<>();
        for (int position = 0; position < branch.body().size(); position++) {
            Instruction instruction = branch.body().get(position);
            if ((instruction instanceof Load load && load.variable() == variable)
                    || (instruction instanceof Compute compute
                            && compute.operation() != Operation.SIN
                            && compute.operation() != Operation.COS
                            && compute.operands().stream().anyMatch(growing::contains))) {
                growing.add(position);
            }
        }
        return IntStream.range(0, branch.results().size())
                .allMatch(
                        k -> k == variable || !growing.contains(branch.results().get(k)));
    }
}
