package dev.polyinv.frontend.system;

import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.value.Linear;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Path.Access;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.model.Comparison;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Checks that a buffer is read only ahead of where it has been touched, as in {@code buf[i] = f(buf[i])}. Only then is an
 * element still what the assumptions describe.
 *
 * <p>Each node gets a cursor, which is an index as a function of its variables, and a mark: every touched index is at most
 * the cursor plus the mark. Marks are raised until they hold on every edge. A walk downwards is the same, negated.
 */
final class BufferOrder {
    private static final long UNTOUCHED = Long.MIN_VALUE;
    private static final long ANYWHERE = Long.MAX_VALUE;

    /** The longest step of a cursor that passes elements by, such as the channels of one frame. */
    private static final int MAX_STRIDE = 1024;

    private final Graph graph;
    private final Outside buffer;
    private final Predicate<Access> touches;
    private final int direction;
    private final Map<Node, Linear> cursors = new HashMap<>();
    private final Map<Node, Long> marks = new HashMap<>();

    private BufferOrder(Graph graph, Outside buffer, Predicate<Access> touches, int direction) {
        this.graph = graph;
        this.buffer = buffer;
        this.touches = touches;
        this.direction = direction;
    }

    /** Learns which buffers are read after they are written. False if none is new. */
    static boolean findOverwritten(Graph graph, Precision precision) {
        boolean learned = false;
        for (Outside buffer : precision.buffers.all()) {
            if (!readsAhead(graph, buffer, Access::writes)) {
                learned |= precision.overwritten.learn(buffer);
            }
        }
        return learned;
    }

    /** The inputs that stand for elements which another input may stand for too. A real run can't set those apart. */
    static List<Term> rereadInputs(Graph graph, Precision precision) {
        return precision.buffers.all().stream()
                .filter(buffer -> !readsAhead(graph, buffer, access -> !buffer.isMany()))
                .flatMap(buffer -> graph.edges().stream().flatMap(edge -> reads(edge, buffer)))
                .flatMap(access -> access.value() instanceof Term term ? Stream.of(term) : Stream.empty())
                .toList();
    }

    private static boolean readsAhead(Graph graph, Outside buffer, Predicate<Access> touches) {
        if (buffer.isMany()) {
            return graph.edges().stream()
                    .noneMatch(edge -> accesses(edge, buffer).anyMatch(touches));
        }
        return new BufferOrder(graph, buffer, touches, 1).holds()
                || new BufferOrder(graph, buffer, touches, -1).holds();
    }

    private boolean holds() {
        Optional<Linear> anyCursor = cursor(graph.edges());
        graph.nodes()
                .forEach(node ->
                        cursor(graph.from(node)).or(() -> anyCursor).ifPresent(found -> cursors.put(node, found)));
        boolean raised = true;
        for (int round = 0; raised; round++) {
            raised = false;
            for (Edge edge : graph.edges()) {
                long mark = markAfter(edge);
                if (mark > marks.getOrDefault(edge.to(), UNTOUCHED)) {
                    // A mark that keeps rising belongs to a cursor that falls behind.
                    marks.put(edge.to(), round > graph.nodes().size() + 1 ? ANYWHERE : mark);
                    raised = true;
                }
            }
        }
        return graph.edges().stream().allMatch(edge -> reads(edge, buffer).allMatch(read -> isAhead(edge, read)));
    }

    private Optional<Linear> cursor(List<Edge> edges) {
        return edges.stream()
                .flatMap(edge -> reads(edge, buffer))
                .map(read -> Linear.of(read.index()))
                .filter(index -> !index.multiples().isEmpty()
                        && index.multiples().keySet().stream().allMatch(State.class::isInstance))
                .findFirst();
    }

    private boolean isAhead(Edge edge, Access read) {
        long mark = markBefore(edge);
        Linear cursor = edge.from().map(cursors::get).orElse(null);
        if (mark == UNTOUCHED || mark == ANYWHERE || cursor == null) {
            return mark == UNTOUCHED;
        }
        long offset = distance(Linear.of(read.index()), cursor);
        return offset != ANYWHERE && offset > mark;
    }

    private long markBefore(Edge edge) {
        return edge.from().map(node -> marks.getOrDefault(node, UNTOUCHED)).orElse(UNTOUCHED);
    }

    private long markAfter(Edge edge) {
        List<Access> touched = accesses(edge, buffer).filter(touches).toList();
        long before = markBefore(edge);
        Linear cursor = cursors.get(edge.to());
        if (!edge.to().holds(buffer) || (touched.isEmpty() && before == UNTOUCHED)) {
            return UNTOUCHED; // Once the code has let go of it, the next buffer of that name is a new one.
        } else if (before == ANYWHERE
                || cursor == null
                || !cursor.multiples().keySet().stream()
                        .allMatch(atom -> edge.to().has((State) atom))) {
            return ANYWHERE;
        }
        Linear moved = cursor.substitute(atom -> Linear.of(edge.update((State) atom)));
        long mark = touched.stream()
                .mapToLong(access -> distance(Linear.of(access.index()), moved))
                .max()
                .orElse(UNTOUCHED);
        if (before != UNTOUCHED) {
            long lag = edge.from()
                    .map(cursors::get)
                    .map(old -> distance(old, moved))
                    .orElse(ANYWHERE);
            boolean mayWrap = lag != 0 && accesses(edge, buffer).findAny().isEmpty() && !isBounded(edge, cursor, lag);
            mark = lag == ANYWHERE || mayWrap ? ANYWHERE : Math.max(mark, before + lag);
        }
        return mark;
    }

    /** An access keeps the cursor from wrapping around, and so does a loop's test of it, unless a stride can jump the limit. */
    private boolean isBounded(Edge edge, Linear cursor, long lag) {
        return !edge.isSelfLoop()
                || edge.path().tests().entrySet().stream()
                        .filter(test -> test.getKey().comparison() == Comparison.LESS)
                        .anyMatch(test -> {
                            boolean onTheLeft = test.getValue().holds() == (direction > 0);
                            Term moving = onTheLeft
                                    ? test.getKey().left()
                                    : test.getKey().right();
                            Term limit = onTheLeft
                                    ? test.getKey().right()
                                    : test.getKey().left();
                            return cursor.multiples().containsKey(moving)
                                    && (Math.abs(lag) == 1 || (Math.abs(lag) <= MAX_STRIDE && isModest(edge, limit)));
                        });
    }

    /** Whether a limit is far from the ends of the ints. The length of an array that fits in memory is taken to be. */
    private static boolean isModest(Edge edge, Term limit) {
        return edge.path().ranges().of(limit).range().magnitude() < Integer.MAX_VALUE - MAX_STRIDE
                || edge.to().variables().stream()
                        .anyMatch(cell -> cell.name().endsWith(Slot.Hidden.LENGTH.suffix())
                                && edge.to().value(cell).equals(limit));
    }

    private long distance(Linear index, Linear cursor) {
        OptionalInt distance = index.minus(cursor).asConstant();
        return distance.isPresent() ? (long) direction * distance.getAsInt() : ANYWHERE;
    }

    private static Stream<Access> accesses(Edge edge, Outside buffer) {
        return edge.path().accesses().stream().filter(access -> access.buffer().equals(buffer));
    }

    private static Stream<Access> reads(Edge edge, Outside buffer) {
        return accesses(edge, buffer).filter(access -> !access.writes());
    }
}
