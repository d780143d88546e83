package dev.polyinv.frontend.explore;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.explore.Node.Kind;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.heap.Snapshot.Interest;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.value.Linear;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.language.Name;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.objectweb.asm.Type;

/** Decides, wherever control rests, whether the property must hold there and which of its names apply. */
public final class Sites {
    /** Hears where a machine has come to. Reading the names takes time, so it is left to the one who needs them. */
    public interface Arrivals {
        void arrive(Machine machine, Place place, Supplier<Interest> interest);
    }

    /** A loop of constants, with the property at its head, is followed turn by turn up to this count. */
    private static final int MAX_PASSED_TURNS = 64;

    private final Plan plan;
    private final Assumptions assumptions;
    private final Precision precision;
    private final Watch watch;
    private final Pace pace;
    private final Arrivals arrivals;
    private final Set<Integer> watchedSlots;
    private final Set<String> localNames;
    private final List<Name> elementNames;
    private final boolean isAboutFields;
    private final Set<Name> fieldNames;
    private final Map<Map.Entry<Name, Outside>, Boolean> namedArrays = new HashMap<>();
    private final SetMultimap<Loop, Map<String, Value>> atFirstTurn = HashMultimap.create();

    Sites(Plan plan, Assumptions assumptions, Watch watch, Pace pace, Arrivals arrivals) {
        this.pace = pace;
        this.plan = plan;
        this.assumptions = assumptions;
        this.watch = watch;
        this.arrivals = arrivals;
        precision = assumptions.workspace().precision();
        List<LocalVariable> variables =
                plan.loops().stream().flatMap(loop -> loop.scope().stream()).toList();
        localNames = variables.stream().map(LocalVariable::name).collect(toSet());
        watchedSlots = variables.stream()
                .filter(variable -> (plan.bare() && variable.type().getSort() < Type.ARRAY)
                        || plan.watched().stream()
                                .anyMatch(name -> variable.names().contains(Names.root(name))))
                .map(LocalVariable::slot)
                .collect(toSet());
        elementNames = plan.elementNames();
        fieldNames = plan.watched().stream().filter(this::isOfFields).collect(toSet());
        isAboutFields = fieldNames.containsAll(plan.watched());
    }

    Pace pace() {
        return pace;
    }

    /** Before the first call, and after one that has thrown. */
    void rest(Machine machine) {
        assumptions.interpreter().store().memory().yieldToClient(machine);
        boolean isSite = plan.form() != Usage.LOOP;
        String name = isAboutFields && isSite ? "between calls" : "before a call";
        arrive(
                machine,
                new Place(Kind.REST, name, plan.subject().line(), isSite),
                () -> isSite ? fields(machine) : Map.of());
    }

    /** The variables are the call's arguments and its result. */
    void afterCall(Machine machine, Map<String, Found> variables) {
        if (isAboutFields) {
            rest(machine);
        } else {
            if (plan.form() == Usage.CLASS) {
                // A class's property names its fields, whatever the parameters are called.
                variables
                        .keySet()
                        .removeIf(name -> plan.watched().stream()
                                .noneMatch(old -> old.isOld() && old.text().equals(name)));
            }
            elements(machine, variables, true);
            if (!machine.isConcrete()
                    && !assumptions.workspace().effects().betweenCalls().isEmpty()) {
                rest(machine.copy());
            }
            arrive(
                    machine,
                    new Place(Kind.AFTER_CALL, "after a call", plan.subject().line(), true),
                    () -> watch.read(assumptions.names(machine, variables), name -> !isElement(name), found -> true));
        }
    }

    /** A loop head that is a location of its own. */
    public void cutHead(Machine machine, Loop loop) {
        Method method = machine.top().code.method();
        boolean own = machine.frames.size() == 1 && plan.method().equals(Optional.of(method));
        boolean counted = precision.counted.has(machine.top().site());
        boolean isSite = switch (plan.form()) {
            case LOOP -> own && plan.loops().contains(loop) && (isOutermost(loop) || !counted);
            case STEP -> !counted && !machine.outermost().isConstructor();
            case CLASS -> false;
        };
        if (!elementNames.isEmpty() && plan.calls().contains(machine.outermost())) {
            elements(machine, assumptions.arguments().of(machine, machine.outermost()), false);
        }
        Place place = new Place(
                Kind.LOOP_HEAD,
                own ? "loop head" : "loop head in " + method.label(),
                machine.frames.size() == 1 ? loop.line() : machine.line(),
                isSite);
        arrive(
                machine,
                place,
                !isSite ? Map::of : plan.form() == Usage.LOOP ? visit(machine, loop) : () -> fields(machine));
    }

    /** The head of a loop that is unrolled. The machine goes on. */
    public void passedHead(Machine machine, Loop loop) {
        if (isOwnOutermost(machine, loop)) {
            aside(
                    machine,
                    new Place(Kind.PASSED_HEAD, "loop head", loop.line(), true),
                    visit(machine, loop).get());
        }
    }

    /**
     * A loop with the property at its head stays unrolled only while it is short and all of constants. If it changes
     * what the property names, each turn gets a location, so that a counterexample runs from the real start.
     */
    void unrolledHead(Machine machine, Loop loop, int turns, int symbolicTurns) {
        boolean isOwn = isOwnOutermost(machine, loop);
        if (!isOwn && !pace.isAtLoopHead(machine)) {
            return;
        }
        if (!isOwn
                || symbolicTurns > 0
                || (plan.bare() ? isLast(machine, loop) || pace.isAtLoopHead(machine) : turns > MAX_PASSED_TURNS)) {
            precision.cut.learn(machine.top().site());
            throw new Precision.Restart();
        } else if (precision.stepped.has(machine.top().site())) {
            arrive(machine, new Place(Kind.LOOP_HEAD, "loop head", loop.line(), true), visit(machine, loop));
            machine.frames.clear();
        } else if (!plan.bare()) {
            Machine bystander = machine.copy();
            if (assumptions.history().isNamed()
                    || pace.isAtLoopHead(machine)
                    || (atFirstTurn.put(loop, locals(bystander, loop)) && turns > 0)) {
                precision.stepped.learn(machine.top().site());
                throw new Precision.Restart();
            }
            passedHead(bystander, loop);
        } else {
            assumptions.workspace().notes().skipsSetUp = true;
        }
    }

    /**
     * Gives a name such as {@code out[]} each element that this path has left there. Before the end of the call, only
     * the names that keep their values go with it.
     */
    void elements(Machine machine, Map<String, Found> variables, boolean hasReturned) {
        for (Name name : elementNames) {
            Predicate<Outside> isNamed = origin ->
                    namedArrays.computeIfAbsent(Map.entry(name, origin), key -> plan.isElementOf(name, origin));
            machine.heap
                    .objects()
                    .map(machine.heap::header)
                    .filter(header -> header.origin() instanceof Outside origin && isNamed.test(origin))
                    .flatMap(header -> assumptions.workspace().effects().unseenWrite(header).stream())
                    .findFirst()
                    .ifPresent(reason -> {
                        throw reason.refusal();
                    });
            Map<List<Object>, Path.Access> last = new LinkedHashMap<>();
            machine.path.accesses().stream()
                    .filter(access -> access.writes() && isNamed.test(access.buffer()))
                    .forEach(access -> last.put(
                            List.of(
                                    access.array(),
                                    Linear.of(access.index()),
                                    access.buffer().isMany() ? last.size() : 0),
                            access));
            for (Path.Access write : last.values()) {
                Map<String, Value> watched = watch.read(
                        assumptions.names(machine, variables),
                        each -> !isElement(each)
                                && (hasReturned || plan.parameter(each).isPresent() || isOfFields(each)),
                        found -> hasReturned
                                || found.cell().stream()
                                        .allMatch(cell -> cell.slot().isFinal()));
                watch.readElement(name, write.value(), watched);
                aside(
                        machine,
                        new Place(
                                Kind.WRITTEN_ELEMENT,
                                "a write to " + name.text(),
                                plan.subject().line(),
                                true),
                        watched);
            }
        }
    }

    private boolean isElement(Name name) {
        return elementNames.stream().anyMatch(each -> each.text().equals(name.text()));
    }

    /** A place where the property must hold, and from which no path goes on. */
    private void aside(Machine machine, Place place, Map<String, Value> watched) {
        Machine bystander = machine.isConcrete()
                ? assumptions.interpreter().store().statics().blank(machine.path)
                : machine.copy();
        bystander.frames.clear();
        bystander.roots.clear();
        arrive(bystander, place, () -> watched);
    }

    private boolean isOwnOutermost(Machine machine, Loop loop) {
        return machine.frames.size() == 1
                && plan.calls().contains(machine.outermost())
                && plan.loops().contains(loop)
                && isOutermost(loop);
    }

    private boolean isOutermost(Loop loop) {
        return plan.loops().stream().noneMatch(other -> !other.equals(loop) && other.contains(loop.head()));
    }

    private boolean isLast(Machine machine, Loop loop) {
        List<Integer> others = plan.loops().stream()
                .map(Loop::head)
                .filter(head -> !loop.contains(head))
                .toList();
        return !machine.top().code.leadingTo(others).get(loop.head());
    }

    /** Whether a name has a value between calls. */
    private boolean isOfFields(Name name) {
        return !name.isOld()
                && plan.parameter(name).isEmpty()
                && plan.method().stream()
                        .noneMatch(method -> Names.root(name).equals(Names.RESULT)
                                && method.returnType().getSort() != Type.VOID);
    }

    private Map<String, Value> fields(Machine machine) {
        return watch.read(assumptions.names(machine, Map.of()), fieldNames::contains, found -> true);
    }

    /** The property's names at a loop head. Their values here are the old ones of the next visit. */
    private Supplier<Map<String, Value>> visit(Machine machine, Loop loop) {
        if (!assumptions.history().isNamed()) {
            return () -> locals(machine, loop);
        }
        Map<String, Value> watched = locals(machine, loop);
        assumptions.history().visit(machine, loop, scope(machine, loop));
        return () -> watched;
    }

    private Map<String, Value> locals(Machine machine, Loop loop) {
        return watch.read(scope(machine, loop), name -> true, found -> true);
    }

    private Names scope(Machine machine, Loop loop) {
        Map<String, Found> variables = assumptions.history().of(machine, loop);
        for (LocalVariable variable : loop.scope()) {
            for (String name : variable.names()) {
                machine.top()
                        .slot(variable.slot())
                        .filter(value -> loop.variable(name).equals(Optional.of(variable)))
                        .ifPresent(value -> variables.put(name, new Found(value, variable.type())));
            }
        }
        return assumptions.names(machine, variables);
    }

    private void arrive(Machine machine, Place place, Supplier<Map<String, Value>> watched) {
        arrivals.arrive(machine, place, () -> new Interest(plan.type(), watched.get(), watchedSlots, localNames));
    }
}
