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

        final boolean nonlinear;

        /** The nearest value that this one is a function of, if there is one. */
        final @Nullable Node argument;

        Node(List<Integer> positions, List<Node> operands, boolean nonlinear) {
            this.positions = positions;
            this.operands = operands;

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
    private final List<BranchReading> readings;
    private final Selections selections;
    private final Map<List<Integer>, Node> nodes = new HashMap<>();
    private final Set<Node> visited = new HashSet<>();

    /** Those that choose between two operands, and so are one of them plus a function of their difference. */
    private final Set<Node> limiters = new HashSet<>();

    private final List<Node> functions = new ArrayList<>();
    private final List<Echo> echoes = new ArrayList<>();

    Decomposition(List<Branch> branches, List<Integer> tracked) {
        this.branches = branches;
        this.readings = branches.stream()
                .map(branch -> new BranchReading(branch, tracked::contains))
                .toList();
        this.selections = new Selections(readings);
        tracked.forEach(variable -> visit(result(variable)));
        if (branches.size() == 1) {
            tracked.forEach(this::findEchoes);
        }
    }

    /** Each after those that its operand reads, and with no claim on its range. */
    List<Nonlinearity> nonlinearities() {
        return functions.stream()
                .map(node -> node.argument == null
                        ? new Nonlinearity(
                                node.operands.get(0).positions,
                                node.positions,
                                node.operands.get(1).positions,
                                Interval.ENTIRE)
                        : new Nonlinearity(
                                node.innermost().orElseThrow().positions, node.positions, List.of(), Interval.ENTIRE))
                .toList();
    }

    List<Echo> echoes() {
        return List.copyOf(echoes);
    }

    /** The most tracked variables that one of the functions depends on. */
    int widestFunction() {
        return functions.stream()
                .flatMap(node -> Stream.concat(Stream.of(node), node.innermost().stream()))
                .mapToInt(this::reads)
                .max()
                .orElse(0);
    }

    private int reads(Node node) {
        return IntStream.range(0, readings.size())
                .map(k -> readings.get(k).reads(node.positions.get(k)))
                .max()
                .orElse(0);
    }

    boolean hasLibraryFunctionOfState() {
        return nodes.values().stream()
                .anyMatch(node -> reads(node) > 0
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
            if (limiters.contains(node)) {
                functions.add(node);
            }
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
        List<List<Integer>> rivals = selections.rivals(positions);
        if (!rivals.isEmpty()) {
            Node limiter = new Node(positions, rivals.stream().map(this::node).toList(), true);
            limiters.add(limiter);
            return limiter;
        }
        List<Instruction> each = instructions(positions);
        Instruction first = each.get(0);
        if (selections.differ(positions)) {
            return new Node(
                    positions,
                    selections.selector(positions).map(this::node).stream().toList(),
                    true);
        }
        if (!(first instanceof Compute compute)) {
            return new Node(positions, List.of(), false);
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
                && varying.stream().anyMatch(operand -> reads(operand) > 0);
        return new Node(
                positions,
                varying.stream()
                        .filter(operand -> reads(operand) > 0 || !limits)
                        .toList(),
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
