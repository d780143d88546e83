package dev.polyinv.engine.relations;

import com.google.common.collect.ImmutableSet;
import com.google.common.graph.Traverser;
import dev.polyinv.certificate.HorizonFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Pps;
import dev.polyinv.transition.Detail;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Follows each loop that ends soon, turn by turn. */
public final class HorizonProver implements Prover {
    /** A loop that doubles or halves a number ends within this many turns. */
    private static final int FEW_STEPS = 1100;

    /** In instructions: about a second with ranges alone. */
    private static final long MAX_WORK = 1_000_000;

    /** How much dearer an instruction is with polynomials. */
    private static final int COST_OF_POLYNOMIALS = 16;

    private static final Detail POLYNOMIALS = new Detail(3, 8);

    private static final int MAX_LOOPS = 12;

    @Override
    public Attempt attempt(Task task, Knowledge start) {
        Pps system = start.system();
        List<List<Integer>> loops = new ArrayList<>();
        addLoops(system, IntStream.range(0, system.locations().size()).boxed().toList(), loops);
        Knowledge known = start;
        for (List<Integer> loop : loops.subList(0, Math.min(loops.size(), MAX_LOOPS))) {
            long affordable = MAX_WORK / size(system, loop);
            known = add(task, known, new HorizonFact(Detail.RANGES_ONLY, loop, (int) Math.min(FEW_STEPS, affordable)));
            double turns = turns(known, loop);
            if (FEW_STEPS < turns && turns <= affordable) {
                known = add(task, known, new HorizonFact(Detail.RANGES_ONLY, loop, (int) turns));
            }
            if (turns * COST_OF_POLYNOMIALS <= affordable && hasFloats(system, loop)) {
                known = add(task, known, new HorizonFact(POLYNOMIALS, loop, (int) turns));
            }
        }
        return Attempt.of(known, "");
    }

    /** Boxes then carry what the loop gives to the code after it. */
    private static Knowledge add(Task task, Knowledge known, HorizonFact fact) {
        try {
            if (task.work().isExhausted() || task.isSettled(known)) {
                return known;
            }
            Knowledge more = known.with(fact);
            return task.isSettled(more)
                    ? more
                    : BoxProver.fine().attempt(task, more).known();
        } catch (UnmetObligation rejection) {
            return known;
        }
    }

    /** The strongly connected parts within one call that may end, each before those inside it. */
    private static void addLoops(Pps system, List<Integer> locations, List<List<Integer>> loops) {
        Set<Integer> open = new LinkedHashSet<>(locations);
        for (int head : locations) {
            List<Integer> loop = !open.contains(head)
                    ? List.of()
                    : following(system, head, open).stream()
                            .filter(each -> following(system, each, open).contains(head))
                            .sorted()
                            .toList();
            if (loop.stream()
                    .flatMap(location -> system.from(location).stream())
                    .flatMap(branch -> branch.body().stream())
                    .anyMatch(Guard.class::isInstance)) {
                loops.add(loop);
            }
            if (loop.size() > 1) {
                addLoops(system, loop.subList(1, loop.size()), loops);
            }
            loop.forEach(open::remove);
        }
    }

    /** The locations that one step or more can lead to, without leaving a set. */
    private static Set<Integer> following(Pps system, int start, Set<Integer> within) {
        return ImmutableSet.copyOf(Traverser.<Integer>forGraph(location -> next(system, location, within))
                .breadthFirst(next(system, start, within)));
    }

    private static List<Integer> next(Pps system, int location, Set<Integer> within) {
        return system.from(location).stream()
                .filter(branch -> branch.label().isEmpty())
                .map(Branch::to)
                .filter(within::contains)
                .toList();
    }

    /** At least the steps that the loop takes, if the counters that it changes nest and stay in their known ranges. */
    private static double turns(Knowledge known, List<Integer> loop) {
        Pps system = known.system();
        int last = loop.get(loop.size() - 1);
        List<Double> widths = Templates.wholeAt(system, last).stream()
                .filter(k -> loop.stream()
                        .flatMap(location -> system.from(location).stream())
                        .anyMatch(branch -> loop.contains(branch.to()) && !branch.keeps(k)))
                .map(k -> known.at(last).box().side(k).width() + 2)
                .sorted()
                .limit(loop.size())
                .toList();
        return widths.isEmpty() ? FEW_STEPS : widths.stream().reduce((double) loop.size(), (a, b) -> a * b);
    }

    private static boolean hasFloats(Pps system, List<Integer> loop) {
        return loop.stream()
                .anyMatch(location -> Templates.wholeAt(system, location).size()
                        < system.locations().get(location).live().size());
    }

    private static long size(Pps system, List<Integer> loop) {
        return loop.stream()
                .flatMap(location -> system.from(location).stream())
                .mapToLong(branch -> branch.body().size())
                .sum();
    }
}
