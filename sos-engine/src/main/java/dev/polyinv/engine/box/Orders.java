package dev.polyinv.engine.box;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.SplitFact.Claim;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Region;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Guesses orders such as {@code hits <= calls} or {@code last <= now}, on which a quotient or a difference depends. */
final class Orders {
    private record Pair(int lesser, int greater) {}

    private Orders() {}

    /** Those that hold in each simulated state of a location, and that its box doesn't give. */
    static Set<Claim> guess(Knowledge known, Observation seen) {
        Set<Pair> pairs = new LinkedHashSet<>();
        known.system().branches().forEach(branch -> addPairs(branch, pairs));
        Set<Claim> claims = new LinkedHashSet<>();
        for (int location = 0; location < known.system().locations().size(); location++) {
            Region region = known.at(location);
            List<ImmutableDoubleArray> states = seen.samples().getOrDefault(location, List.of());
            for (Pair pair : pairs) {
                Clause order = Clause.of(Inequality.atMostZero(
                        Polynomial.variable(pair.lesser).minus(Polynomial.variable(pair.greater))));
                if (!region.isEmpty()
                        && region.box().bounds(order.variables())
                        && states.stream().allMatch(state -> state.get(pair.lesser) <= state.get(pair.greater))
                        && !region.plainlyImplies(order)) {
                    claims.add(new Claim(location, order));
                }
            }
        }
        return claims;
    }

    private static void addPairs(Branch branch, Set<Pair> pairs) {
        for (Instruction instruction : branch.body()) {
            if (instruction instanceof Compute compute
                    && (compute.operation().wrapping() == Operation.SUBTRACT
                            || compute.operation() == Operation.DIVIDE)) {
                variables(branch, compute.operands().get(0))
                        .forEach(a -> variables(branch, compute.operands().get(1))
                                .filter(b -> a != b)
                                .forEach(b -> pairs.addAll(List.of(new Pair(a, b), new Pair(b, a)))));
            }
        }
    }

    /** The variables that hold a value before or after the step, apart from casts and constant offsets and factors. */
    private static IntStream variables(Branch branch, int position) {
        Instruction instruction = branch.body().get(position);
        if (instruction instanceof Load load) {
            return IntStream.of(load.variable());
        } else if (instruction instanceof Constant) {
            return IntStream.empty();
        }
        IntStream after = IntStream.range(0, branch.results().size())
                .filter(k -> branch.results().get(k) == position);
        List<Integer> varying = instruction.operands().stream()
                .filter(k -> !(branch.body().get(k) instanceof Constant))
                .toList();
        return varying.size() == 1 ? IntStream.concat(after, variables(branch, varying.get(0))) : after;
    }
}
