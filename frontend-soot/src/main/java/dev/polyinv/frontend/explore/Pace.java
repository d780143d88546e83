package dev.polyinv.frontend.explore;

import com.google.common.collect.Iterables;
import com.google.common.graph.Traverser;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.Code;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.property.Horizon;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Says what a step of a claim is: a turn of one loop, or else a call. Each begins where control leaves a head. */
public final class Pace {
    /** What a system must keep of the steps that begin at a node. */
    public enum Count {
        /** None begins there, or the claim is about all times. */
        NONE,
        /** It may leave out a step that does nothing, since every state then only comes sooner. */
        AT_MOST,
        EXACT
    }

    private final Horizon horizon;
    private final boolean settles;
    private final Count count;
    private final Optional<Method> method;
    private final Optional<Loop> loop;
    private final boolean isAmbiguous;

    Pace(Plan plan, Optional<Goal> claim, Program program) {
        horizon = claim.map(Goal::horizon).orElse(Horizon.FOREVER);
        settles = claim.filter(Goal::settles).isPresent();
        count = settles || horizon.after() > 0 ? Count.EXACT : horizon.ends() ? Count.AT_MOST : Count.NONE;
        method = plan.method();
        loop = method.filter(each -> count != Count.NONE).flatMap(each -> countedLoop(plan, program.code(each)));
        isAmbiguous = loop.filter(each -> isAmbiguous(each, program.code(method.orElseThrow())))
                .isPresent();
    }

    /** An inner loop that opens a loop's body shares its head, and bytecode can't tell that from a {@code continue}. */
    private static boolean isAmbiguous(Loop loop, Code code) {
        return code.loops().stream().anyMatch(other -> other.head() != loop.head() && other.contains(loop.head()))
                || loop.body().stream()
                                .map(code::statement)
                                .filter(statement -> statement.branches()
                                        && statement.getUnitBoxes().stream()
                                                .anyMatch(target -> code.position(target.getUnit()) == loop.head()))
                                .count()
                        > 1;
    }

    /** The line of the loop whose turns are the steps, where a reader may have another loop in mind. */
    Optional<Integer> lineToName() {
        return loop.filter(each -> isAmbiguous).map(Loop::line);
    }

    /** Whether some run has a second step. A call that never ends is all one step. */
    public boolean goesOn(Graph graph) {
        Traverser<Node> onward = Traverser.forGraph(
                node -> graph.from(node).stream().map(Edge::to).toList());
        List<Node> begun = graph.edges().stream()
                .filter(edge -> edge.from().filter(Pace::isBetweenCalls).isPresent())
                .map(Edge::to)
                .toList();
        return !areCalls() || Iterables.any(onward.breadthFirst(begun), Pace::isBetweenCalls);
    }

    private static boolean isBetweenCalls(Node node) {
        return isBetweenCalls(node.place());
    }

    private static boolean isBetweenCalls(Node.Place place) {
        return place.kind() == Node.Kind.REST || place.kind() == Node.Kind.AFTER_CALL;
    }

    /** A method that never returns is called once, so its steps are the turns of its last loop, whatever the names. */
    private static Optional<Loop> countedLoop(Plan plan, Code code) {
        boolean isEndless = !code.method().mayReturn();
        Collection<Loop> all = plan.form() == Usage.LOOP ? plan.loops() : isEndless ? code.loops() : List.of();
        List<Loop> outermost = all.stream()
                .filter(each ->
                        all.stream().noneMatch(other -> other.head() != each.head() && other.contains(each.head())))
                .toList();
        List<Loop> candidates = outermost.stream()
                .filter(each -> !isEndless
                        || outermost.stream()
                                .noneMatch(other -> other.head() != each.head()
                                        && code.leadingTo(List.of(other.head())).get(each.head())))
                .toList();
        if (candidates.size() != 1 && !outermost.isEmpty()) {
            throw Obstacle.SEVERAL_LOOPS.at(outermost.get(1).line()).refusal();
        }
        return candidates.stream().findFirst();
    }

    public Horizon horizon() {
        return horizon;
    }

    /** Whether the claim may fail at any number of steps, so long as that ends. */
    public boolean settles() {
        return settles;
    }

    public boolean areExact() {
        return count == Count.EXACT;
    }

    /** Whether a step is a call, or else a turn. */
    public boolean areCalls() {
        return loop.isEmpty();
    }

    /** Whether a machine stands at the head of the loop whose turns are the steps. */
    public boolean isAtLoopHead(Machine machine) {
        return loop.isPresent()
                && machine.frames.size() == 1
                && method.equals(Optional.of(machine.outermost()))
                && machine.top().position == loop.get().head();
    }

    Count at(Machine machine, Node.Place place) {
        boolean isHead =
                areCalls() ? isBetweenCalls(place) : place.kind() == Node.Kind.LOOP_HEAD && isAtLoopHead(machine);
        return isHead ? count : Count.NONE;
    }
}
