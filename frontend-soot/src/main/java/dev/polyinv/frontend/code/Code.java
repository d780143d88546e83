package dev.polyinv.frontend.code;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import soot.Body;
import soot.Local;
import soot.Unit;
import soot.Value;
import soot.jimple.AddExpr;
import soot.jimple.BinopExpr;
import soot.jimple.Constant;
import soot.jimple.DefinitionStmt;
import soot.jimple.IfStmt;
import soot.jimple.InvokeStmt;
import soot.jimple.ReturnStmt;
import soot.jimple.ReturnVoidStmt;
import soot.jimple.Stmt;
import soot.jimple.SubExpr;
import soot.jimple.SwitchStmt;
import soot.shimple.PhiExpr;
import soot.shimple.Shimple;

/**
 * A method's Shimple statements, named by position, and its locals, named by register. No copy is propagated, so two
 * versions of a variable are never live at once. They therefore share a register, and a phi has nothing to move.
 */
public final class Code {
    /** Statements from {@code from} up to {@code to} go to {@code target} when they throw this type. */
    public record Handler(int from, int to, String type, int target) {}

    /** Stands for the return from the method. */
    public static final int EXIT = -1;

    private final Method method;
    private final Map<Local, Value> definitions = new HashMap<>();
    private final List<Stmt> statements;
    private final int[] lines;
    private final int registers;
    private final Map<Unit, Integer> positions = new HashMap<>();
    private final Map<Integer, Integer> registerOfSlot = new TreeMap<>();
    private final Map<Integer, Markers.Target> markers = new HashMap<>();
    private final List<Handler> handlers = new ArrayList<>();
    private final ControlFlow flow = new ControlFlow();
    private final Map<Integer, Loop> loops = new TreeMap<>();
    private final List<BitSet> live = new ArrayList<>();
    private final Map<Integer, BitSet> liveDuring = new HashMap<>();

    Code(Method method, Body body, List<Markers.Target> targets) {
        this.method = method;
        statements = body.getUnits().stream()
                .filter(unit -> !Shimple.isPhiNode(unit))
                .map(Stmt.class::cast)
                .toList();
        int next = 0;
        for (Unit unit : body.getUnits()) {
            positions.put(unit, Shimple.isPhiNode(unit) ? next : next++);
        }
        lines = statements.stream()
                .mapToInt(statement -> Math.max(0, statement.getJavaSourceStartLineNumber()))
                .toArray();
        Map<String, Integer> variables = new HashMap<>();
        for (Local local : body.getLocals()) {
            local.setNumber(variables.computeIfAbsent(variableOf(local), name -> variables.size()));
            slotOf(local).ifPresent(slot -> registerOfSlot.put(slot, local.getNumber()));
        }
        registers = variables.size();
        body.getTraps()
                .forEach(trap -> handlers.add(new Handler(
                        position(trap.getBeginUnit()),
                        positions.getOrDefault(trap.getEndUnit(), statements.size()),
                        trap.getException().getName().replace('.', '/'),
                        position(trap.getHandlerUnit()))));
        for (int at = 0; at < statements.size(); at++) {
            link(at, targets);
        }
        flow.loops().forEach(this::addLoop);
    }

    public Method method() {
        return method;
    }

    public Stmt statement(int position) {
        return statements.get(position);
    }

    public int position(Unit statement) {
        return requireNonNull(positions.get(statement));
    }

    /** The source line, or 0. */
    public int line(int position) {
        return lines[position];
    }

    public int registers() {
        return registers;
    }

    /** Empty for a slot that the code never touches. */
    public Optional<Integer> register(int slot) {
        return Optional.ofNullable(registerOfSlot.get(slot));
    }

    /** The method's own slots in order, then the temporaries. */
    public List<Integer> registersBySlot() {
        return Stream.concat(
                        registerOfSlot.values().stream(),
                        IntStream.range(0, registers).boxed())
                .distinct()
                .toList();
    }

    /** For a register that has no name in the source. */
    public String registerName(int register) {
        return IntStream.range(0, method.node().maxLocals)
                .filter(slot -> register(slot).equals(Optional.of(register)))
                .mapToObj(slot -> "local" + slot)
                .findFirst()
                .orElse("temporary");
    }

    /** Empty for a temporary. */
    public Optional<Integer> slotOf(Local local) {
        return Optional.of(variableOf(local))
                .filter(name -> name.startsWith("l"))
                .map(name -> Ints.tryParse(name.substring(1)))
                .filter(slot -> slot < method.node().maxLocals);
    }

    /** The name without its version. */
    private static String variableOf(Local local) {
        int mark = local.getName().indexOf('_');
        return mark < 0 ? local.getName() : local.getName().substring(0, mark);
    }

    public boolean isMarker(int position) {
        return markers.containsKey(position);
    }

    public Collection<Loop> loops() {
        return loops.values();
    }

    public Optional<Loop> loopAt(int head) {
        return Optional.ofNullable(loops.get(head));
    }

    /** In the order in which the JVM tries them. */
    public List<Handler> handlers(int position) {
        return handlers.isEmpty()
                ? List.of()
                : handlers.stream()
                        .filter(handler -> handler.from <= position && position < handler.to)
                        .toList();
    }

    /** The statements from which control can come to one of these. */
    public BitSet leadingTo(Collection<Integer> goals) {
        return flow.leadingTo(goals, Set.of());
    }

    /** Whether a turn can leave the loop after it has changed something. Empty turns leave the state of the head. */
    public boolean leavesAfterWriting(Loop loop) {
        BitSet beforeExit = flow.leadingTo(loop.exits(), Set.of(loop.head()));
        return beforeExit.stream()
                        .filter(loop::contains)
                        .mapToObj(this::statement)
                        .anyMatch(statement -> statement instanceof DefinitionStmt definition
                                && !(definition.getLeftOp() instanceof Local local
                                        && slotOf(local).isEmpty()))
                || loop.exits().size() > 1;
    }

    /** What a local is assigned. Empty if a phi assigns it. */
    public Optional<Value> definition(Local local) {
        return Optional.ofNullable(definitions.get(local));
    }

    /**
     * Where the paths from a jump meet again, unless they throw: a statement, or {@link #EXIT} if each returns. A jump
     * back to a loop around it counts as its last statement.
     */
    public OptionalInt join(int jump) {
        TreeSet<Integer> ahead = new TreeSet<>();
        Set<Integer> ends = new HashSet<>();
        for (int at = jump; ; at = requireNonNull(ahead.pollFirst())) {
            Stmt statement = statement(at);
            if (statement instanceof ReturnStmt || statement instanceof ReturnVoidStmt) {
                ends.add(EXIT);
            }
            for (int next : normalSuccessors(at)) {
                if (next > at) {
                    ahead.add(next);
                } else if (next <= jump) {
                    ends.add(next);
                }
            }
            if (ahead.isEmpty() || (ahead.size() == 1 && ends.isEmpty())) {
                return ahead.size() + ends.size() == 1
                        ? OptionalInt.of(
                                (ahead.isEmpty() ? ends : ahead).iterator().next())
                        : OptionalInt.empty();
            }
        }
    }

    private List<Integer> normalSuccessors(int at) {
        List<Integer> next = new ArrayList<>();
        if (statement(at).fallsThrough() && at + 1 < statements.size()) {
            next.add(at + 1);
        }
        statement(at).getUnitBoxes().forEach(box -> next.add(position(box.getUnit())));
        return next;
    }

    /** Whether the value that a register has during a statement may be read after it. */
    public boolean isLiveAfter(int position, int register) {
        if (live.isEmpty()) {
            findLiveRegisters();
        }
        return liveDuring.computeIfAbsent(position, this::liveAfter).get(register);
    }

    /** Whether the value that a register has before a statement may be read, by the code or by a property at a loop head. */
    public boolean isNeededAt(int position, int register) {
        if (live.isEmpty()) {
            findLiveRegisters();
        }
        Markers.Target here = markers.get(position);
        return live.get(position).get(register)
                || loops().stream()
                        .flatMap(loop -> loop.scope().stream())
                        .anyMatch(variable -> register(variable.slot()).equals(Optional.of(register))
                                && (here == null || here.scope().contains(variable)));
    }

    private void link(int at, List<Markers.Target> targets) {
        Stmt statement = statements.get(at);
        normalSuccessors(at).forEach(next -> flow.add(at, next));
        if (statement instanceof DefinitionStmt definition && definition.getLeftOp() instanceof Local local) {
            definitions.put(local, definition.getRightOp());
        }
        // The handler of a finally block covers its own first statements, which makes no loop.
        handlers(at).stream()
                .filter(handler -> handler.target < handler.from || handler.target > at)
                .forEach(handler -> flow.add(at, handler.target));
        if (statement instanceof InvokeStmt call
                && Reference.of(call.getInvokeExpr()).owner().equals(Markers.OWNER)) {
            markers.put(
                    at,
                    targets.get(
                            Integer.parseInt(call.getInvokeExpr().getMethodRef().getName())));
        }
    }

    private void addLoop(int head, ImmutableSet<Integer> body) {
        ImmutableSet<Integer> exits = body.stream()
                .filter(at -> statement(at) instanceof IfStmt || statement(at) instanceof SwitchStmt)
                .filter(at -> !body.contains(at + 1)
                        || statement(at).getUnitBoxes().stream()
                                .anyMatch(box -> !body.contains(position(box.getUnit()))))
                .collect(toImmutableSet());
        ImmutableSet<Integer> counterExits = exits.stream()
                .filter(at ->
                        statement(at).getUseBoxes().stream().anyMatch(use -> isCounter(unpinned(use.getValue()), body)))
                .collect(toImmutableSet());
        Markers.Target target = markers.getOrDefault(head, new Markers.Target(line(head), method.parameters()));
        loops.put(head, new Loop(head, target.line(), body, exits, counterExits, target.scope()));
    }

    private boolean isCounter(Value value, Set<Integer> body) {
        List<Value> updates = body.stream()
                .map(this::statement)
                .filter(statement -> assigns(statement, value))
                .map(statement -> unpinned(((DefinitionStmt) statement).getRightOp()))
                .filter(update -> !(update instanceof PhiExpr))
                .toList();
        return updates.size() == 1
                && (updates.get(0) instanceof AddExpr || updates.get(0) instanceof SubExpr)
                && isSameVariable(unpinned(((BinopExpr) updates.get(0)).getOp1()), value)
                && unpinned(((BinopExpr) updates.get(0)).getOp2()) instanceof Constant;
    }

    /** What a temporary stands for. */
    private Value unpinned(Value value) {
        return value instanceof Local local && slotOf(local).isEmpty()
                ? definition(local)
                        .filter(each -> !(each instanceof PhiExpr))
                        .map(this::unpinned)
                        .orElse(value)
                : value;
    }

    private static boolean assigns(Stmt statement, Value local) {
        return statement instanceof DefinitionStmt definition && isSameVariable(definition.getLeftOp(), local);
    }

    private static boolean isSameVariable(Value a, Value b) {
        return a instanceof Local one && b instanceof Local other && one.getNumber() == other.getNumber();
    }

    private void findLiveRegisters() {
        statements.forEach(statement -> live.add(new BitSet()));
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int at = statements.size() - 1; at >= 0; at--) {
                BitSet before = liveBefore(at);
                changed |= !before.equals(live.set(at, before));
            }
        }
    }

    private BitSet liveAfter(int at) {
        BitSet after = new BitSet();
        flow.successors(at).forEach(next -> after.or(live.get(next)));
        if (statement(at) instanceof DefinitionStmt definition && definition.getLeftOp() instanceof Local local) {
            after.clear(local.getNumber());
        }
        // A statement that throws has not assigned its local.
        handlers(at).forEach(handler -> after.or(live.get(handler.target)));
        return after;
    }

    private BitSet liveBefore(int at) {
        BitSet before = liveAfter(at);
        statement(at).getUseBoxes().stream()
                .filter(use -> use.getValue() instanceof Local)
                .forEach(use -> before.set(((Local) use.getValue()).getNumber()));
        return before;
    }
}
