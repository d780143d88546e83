package dev.polyinv.frontend.explore;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Variable;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.explore.Node.Kind;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.explore.Plan.Form;
import dev.polyinv.frontend.symbolic.Lessons;
import dev.polyinv.frontend.symbolic.Machine;
import dev.polyinv.frontend.symbolic.Snapshot.Interest;
import dev.polyinv.frontend.symbolic.Value;
import dev.polyinv.language.Name;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.objectweb.asm.Type;

/** Decides, wherever control rests, whether the property must hold there and which of its names apply. */
final class Sites {
    /** A loop of constants, with the property at its head, is followed turn by turn up to this count. */
    private static final int MAX_PASSED_TURNS = 64;

    private final Plan plan;
    private final Assumptions assumptions;
    private final Lessons lessons;
    private final Watch watch;
    private final GraphBuilder graph;
    private final ConstantLoops constantLoops;
    private final Set<Integer> watchedSlots;
    private final Set<String> localNames;
    private final boolean isAboutFields;
    private final SetMultimap<Loop, Map<String, Value>> atFirstTurn = HashMultimap.create();

    Sites(Plan plan, Assumptions assumptions, Watch watch, GraphBuilder graph, ConstantLoops constantLoops) {
        this.constantLoops = constantLoops;
        this.plan = plan;
        this.assumptions = assumptions;
        this.watch = watch;
        this.graph = graph;
        lessons = assumptions.context().lessons();
        List<Variable> variables =
                plan.loops().stream().flatMap(loop -> loop.scope().stream()).toList();
        localNames = variables.stream().map(Variable::name).collect(Collectors.toSet());
        watchedSlots = variables.stream()
                .filter(variable -> (plan.bare() && variable.type().getSort() < Type.ARRAY)
                        || plan.watched().stream()
                                .anyMatch(name -> variable.names().contains(Names.root(name))))
                .map(Variable::slot)
                .collect(Collectors.toSet());
        isAboutFields = plan.watched().stream().allMatch(this::isOfFields);
    }

    /** Before the first call, and after one that has thrown. */
    void rest(Machine machine) {
        String name = isAboutFields ? "between calls" : "before a call";
        arrive(machine, new Place(Kind.REST, name, plan.subject().line(), true), fields(machine));
    }

    /** The variables are the call's arguments and its result. */
    void afterCall(Machine machine, Map<String, Found> variables) {
        if (isAboutFields) {
            rest(machine);
        } else {
            Place place =
                    new Place(Kind.AFTER_CALL, "after a call", plan.subject().line(), true);
            arrive(machine, place, watch.read(assumptions.names(machine, variables), name -> true));
        }
    }

    void cutHead(Machine machine, Loop loop) {
        Method method = machine.top().code().method();
        boolean own = machine.frames().size() == 1 && plan.method().equals(Optional.of(method));
        boolean counted = lessons.counted.has(machine.top().site());
        boolean isSite = switch (plan.form()) {
            case LOOP -> own && plan.loops().contains(loop) && (isOutermost(loop) || !counted);
            case STEP -> !counted && !machine.frames().get(0).code().method().isConstructor();
            case CLASS -> false;
        };
        String name = own ? "loop head" : "loop head in " + method.label();
        Place place =
                new Place(Kind.LOOP_HEAD, name, machine.frames().size() == 1 ? loop.line() : machine.line(), isSite);
        arrive(machine, place, !isSite ? Map.of() : plan.form() == Form.LOOP ? locals(machine, loop) : fields(machine));
    }

    /**
     * A loop with the property at its head stays unrolled only while it is short and all of constants. If it changes
     * what the property names, each turn gets a location, so that a counterexample runs from the real start.
     */
    void unrolledHead(Machine machine, Loop loop, int turns, int symbolicTurns) {
        if (machine.frames().size() > 1
                || !plan.calls().contains(machine.top().code().method())
                || !plan.loops().contains(loop)
                || !isOutermost(loop)) {
            return;
        }
        if (symbolicTurns > 0 || (plan.bare() ? isLast(machine, loop) : turns > MAX_PASSED_TURNS)) {
            lessons.cut.learn(machine.top().site());
            throw new Lessons.Restart();
        } else if (lessons.stepped.has(machine.top().site())) {
            arrive(machine, new Place(Kind.LOOP_HEAD, "loop head", loop.line(), true), locals(machine, loop));
            machine.frames().clear();
        } else if (!plan.bare()) {
            Machine bystander = machine.copy();
            Map<String, Value> watched = locals(bystander, loop);
            if (constantLoops == ConstantLoops.STEPPED && atFirstTurn.put(loop, watched) && turns > 0) {
                lessons.stepped.learn(machine.top().site());
                throw new Lessons.Restart();
            }
            bystander.frames().clear();
            bystander.roots().clear();
            arrive(bystander, new Place(Kind.PASSED_HEAD, "loop head", loop.line(), true), watched);
        }
    }

    private boolean isOutermost(Loop loop) {
        return plan.loops().stream().noneMatch(other -> !other.equals(loop) && other.contains(loop.head()));
    }

    private boolean isLast(Machine machine, Loop loop) {
        List<Integer> others = plan.loops().stream()
                .map(Loop::head)
                .filter(head -> !loop.contains(head))
                .toList();
        return !machine.top().code().leadingTo(others).get(loop.head());
    }

    /** Whether a name has a value between calls. */
    private boolean isOfFields(Name name) {
        String root = Names.root(name);
        return plan.method().stream()
                .noneMatch(method ->
                        (root.equals(Names.RESULT) && method.returnType().getSort() != Type.VOID)
                                || method.parameters().stream()
                                        .anyMatch(parameter -> parameter.names().contains(root)));
    }

    private Map<String, Value> fields(Machine machine) {
        return watch.read(assumptions.names(machine, Map.of()), this::isOfFields);
    }

    private Map<String, Value> locals(Machine machine, Loop loop) {
        Map<String, Found> variables = new LinkedHashMap<>();
        for (Variable variable : loop.scope()) {
            for (String name : variable.names()) {
                machine.top()
                        .slot(variable.slot())
                        .filter(value -> loop.variable(name).equals(Optional.of(variable)))
                        .ifPresent(value -> variables.put(name, new Found(value, variable.type())));
            }
        }
        return watch.read(assumptions.names(machine, variables), name -> true);
    }

    private void arrive(Machine machine, Place place, Map<String, Value> watched) {
        graph.arrive(machine, place, new Interest(plan.type(), watched, watchedSlots, localNames));
    }
}
