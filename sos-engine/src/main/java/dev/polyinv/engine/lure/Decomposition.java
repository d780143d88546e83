package dev.polyinv.engine.lure;

import dev.polyinv.certificate.LureFact.Echo;
import dev.polyinv.certificate.LureFact.Nonlinearity;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Splits a step into its linear part and its largest nonlinear functions of one value, such as a whole clamp. */
final class Decomposition {
    /** One value, at a position in each branch. Nodes are equal only to themselves. */
    private static final class Node {
        final List<Integer> positions;
        final List<Node> operands;
        final boolean readsState;
        final boolean nonlinear;

        /** The nearest value that this one is a function of, if there is one. */
        final @Nullable Node argument;

        Node(List<Integer> positions, List<Node> operands, boolean isState, boolean nonlinear) {
            this.positions = positions;
            this.operands = operands;
            this.readsState = isState || operands.stream().anyMatch(operand -> operand.readsState);
            this.argument = operands.stream()
                    .limit(1)
                    .flatMap(Node::chain)
                    .filter(common ->
                            operands.stream().allMatch(each -> each.chain().anyMatch(common::equals)))
                    .findFirst()
                    .orElse(null);
            // A sum of several functions of one value is one function.
            this.nonlinear = nonlinear
                    || (argument != null
                            && operands.stream()
                                            .filter(each -> each.innermost().isPresent())
                                            .count()
                                    > 1);
        }

        /** This value, its argument, and so on. */
        Stream<Node> chain() {
            return Stream.iterate(this, Objects::nonNull, node -> node.argument);
        }

        /** What the innermost nonlinear operation of the chain is a function of. */
        Optional<Node> innermost() {
            return chain().filter(node -> node.nonlinear)
                    .flatMap(node -> Stream.ofNullable(node.argument))
                    .reduce((outer, inner) -> inner);
        }
    }

    private final List<Branch> branches;
    private final List<Integer> tracked;
    private final Selections selections;
    private final Map<List<Integer>, Node> nodes = new HashMap<>();
    private final Set<Node> visited = new HashSet<>();
    private final List<Node> functions = new ArrayList<>();
    private final List<Echo> echoes = new ArrayList<>();

    Decomposition(List<Branch> branches, List<Integer> tracked) {
        this.branches = branches;
        this.tracked = tracked;
        this.selections = new Selections(branches);
        tracked.forEach(variable -> visit(result(variable)));
        if (branches.size() == 1) {
            tracked.forEach(this::findEchoes);
        }
    }

    /** Each after those that its operand reads, and with no claim on its range. */
    List<Nonlinearity> nonlinearities() {
        return functions.stream()
                .map(node ->
                        new Nonlinearity(node.innermost().orElseThrow().positions, node.positions, Interval.ENTIRE))
                .toList();
    }

    List<Echo> echoes() {
        return List.copyOf(echoes);
    }

    boolean hasFunctionOfState() {
        return functions.stream().anyMatch(node -> node.readsState);
    }

    boolean hasLibraryFunctionOfState() {
        return nodes.values().stream()
                .anyMatch(node -> node.readsState
                        && instructions(node.positions).get(0) instanceof Compute compute
                        && compute.operation().elementary().isPresent());
    }

    private Node result(int variable) {
        return node(
                branches.stream().map(branch -> branch.results().get(variable)).toList());
    }

    private void visit(Node node) {
        if (!visited.add(node)) {
            return;
        }
        if (node.nonlinear && node.argument != null) {
            visit(node.innermost().orElseThrow());
            functions.add(node);
        } else {
            node.operands.forEach(this::visit);
        }
    }

    private Node node(List<Integer> positions) {
        Node node = nodes.get(positions);
        if (node == null) {
            node = derive(positions);
            nodes.put(positions, node);
        }
        return node;
    }

    private Node derive(List<Integer> positions) {
        List<Instruction> each = instructions(positions);
        Instruction first = each.get(0);
        if (each.stream().map(Selections::kind).distinct().count() > 1) {
            return new Node(
                    positions,
                    selections.selector(positions).map(this::node).stream().toList(),
                    false,
                    true);
        }
        if (!(first instanceof Compute compute)) {
            return new Node(
                    positions, List.of(), first instanceof Load load && tracked.contains(load.variable()), false);
        }
        List<List<Integer>> read = IntStream.range(0, compute.operands().size())
                .mapToObj(k -> each.stream().map(one -> one.operands().get(k)).toList())
                .toList();
        List<Node> varying =
                read.stream().filter(k -> !isConstant(k)).map(this::node).toList();
        boolean linear = switch (compute.operation().wrapping()) {
            case ADD, SUBTRACT, NEGATE, CONVERT, FROM_LONG, RESIZE, FLOOR, CEIL, RINT -> true;
            case MULTIPLY, FMA -> isConstant(read.get(0)) || isConstant(read.get(1));
            case DIVIDE, FLOOR_DIVIDE -> isConstant(read.get(1));
            default -> false;
        };
        // A limit that is an input or a setting only widens a clamp's graph.
        boolean limits = (compute.operation() == Operation.MIN || compute.operation() == Operation.MAX)
                && varying.stream().anyMatch(operand -> operand.readsState);
        return new Node(
                positions,
                varying.stream()
                        .filter(operand -> operand.readsState || !limits)
                        .toList(),
                false,
                !linear);
    }

    private List<Instruction> instructions(List<Integer> positions) {
        return IntStream.range(0, branches.size())
                .mapToObj(k -> branches.get(k).body().get(positions.get(k)))
                .toList();
    }

    private boolean isConstant(List<Integer> positions) {
        List<Instruction> each = instructions(positions);
        return each.get(0) instanceof Constant && each.stream().distinct().count() == 1;
    }

    /** A function of the variable that is also computed of its new value is no nonlinearity of its own. */
    private void findEchoes(int variable) {
        Branch branch = branches.get(0);
        int load = branch.body()
                .indexOf(new Load(variable, branch.typeAt(branch.results().get(variable))));
        int result = branch.results().get(variable);
        for (Node before : List.copyOf(functions)) {
            functions.stream()
                    .filter(after ->
                            load >= 0 && load != result && isFunctionOf(before, load) && isFunctionOf(after, result))
                    .map(after -> after.positions.get(0))
                    .filter(after -> selections.shape(before.positions.get(0), load) == selections.shape(after, result))
                    .findFirst()
                    .ifPresent(after -> {
                        echoes.add(new Echo(variable, before.positions.get(0), after));
                        functions.remove(before);
                    });
        }
    }

    private static boolean isFunctionOf(Node node, int position) {
        return node.chain().skip(1).anyMatch(argument -> argument.positions.get(0) == position);
    }
}
