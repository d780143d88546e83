package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.FieldUses;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.code.Variable;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.explore.Node.Kind;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.explore.Plan.Form;
import dev.polyinv.frontend.symbolic.Budget;
import dev.polyinv.frontend.symbolic.Context;
import dev.polyinv.frontend.symbolic.Environment;
import dev.polyinv.frontend.symbolic.Frame;
import dev.polyinv.frontend.symbolic.Interpreter;
import dev.polyinv.frontend.symbolic.Lessons;
import dev.polyinv.frontend.symbolic.Machine;
import dev.polyinv.frontend.symbolic.Origin;
import dev.polyinv.frontend.symbolic.Snapshot.Interest;
import dev.polyinv.frontend.symbolic.Supplies;
import dev.polyinv.frontend.symbolic.Value;
import dev.polyinv.language.Name;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.objectweb.asm.Type;

/** Runs the constructors and the calls of a plan until no node learns anything new. */
public final class Explorer {
    /** A loop of constants, with the property at its head, is followed turn by turn up to this count. */
    private static final int MAX_PASSED_TURNS = 64;

    private final Plan plan;
    private final Program program;
    private final Assumptions assumptions;
    private final Context context;
    private final Constructors constructors;
    private final Watch watch;
    private final Set<Integer> watchedSlots;
    private final BitSet leadsToSite;

    /** In form {@code LOOP}, a receiver whose constructors can't be followed is taken to be in any state. */
    private boolean skipsConstructors;

    /** The goals are the claim's and the templates', which word the errors in their names. */
    public Explorer(Program program, FieldUses uses, Plan plan, List<Goal> goals, Budget budget) {
        this.plan = plan;
        this.program = program;
        assumptions = new Assumptions(plan, program, uses, budget);
        context = assumptions.context();
        constructors = new Constructors(program, uses);
        watch = new Watch(plan, assumptions, goals);
        watchedSlots = plan.loops().stream()
                .flatMap(loop -> loop.scope().stream())
                .filter(variable -> (plan.bare() && variable.type().getSort() < Type.ARRAY)
                        || plan.watched().stream()
                                .anyMatch(name -> variable.names().contains(Names.root(name))))
                .map(Variable::slot)
                .collect(Collectors.toSet());
        leadsToSite = plan.form() == Form.LOOP
                ? program.code(plan.calls().get(0))
                        .leadingTo(plan.loops().stream().map(Loop::head).toList())
                : new BitSet();
    }

    public Context context() {
        return context;
    }

    public Watch watch() {
        return watch;
    }

    public Caveats caveats() {
        return new Caveats(plan, assumptions, program);
    }

    /** The graph of the first pass that learns nothing. */
    public Graph explore() {
        while (true) {
            int known = context.lessons().count();
            boolean skipped = skipsConstructors;
            try {
                Graph graph = new Pass(known).run();
                if (context.lessons().count() == known) {
                    assumptions.writers().requireCovered(program, context.notes());
                    return graph;
                }
            } catch (Lessons.Restart | Refusal | Invalid e) {
                if (context.lessons().count() == known && skipsConstructors == skipped) {
                    throw e;
                }
            }
        }
    }

    private final class Pass implements Interpreter.Observer {
        private final int lessons;
        private final GraphBuilder graph = new GraphBuilder(context);
        private boolean constructing;

        Pass(int lessons) {
            this.lessons = lessons;
        }

        Graph run() {
            Machine blank = context.start();
            context.statics()
                    .start(
                            blank,
                            program.methodsOf(plan.type()).stream()
                                    .findFirst()
                                    .orElseGet(() -> plan.calls().get(0)));
            try {
                construct(blank);
            } catch (Refusal e) {
                skipsConstructors |= constructing && plan.form() == Form.LOOP;
                throw e;
            }
            for (Optional<Node> next = graph.next();
                    next.isPresent() && context.lessons().count() == lessons;
                    next = graph.next()) {
                leave(next.get());
            }
            return graph.build();
        }

        private void construct(Machine blank) {
            Optional<Method> method = plan.method();
            boolean needsObject = method.isPresent() ? !method.get().isStatic() : constructors.makesObjects(plan);
            if (!needsObject) {
                run(blank, this::begin);
                return;
            }
            List<String> types = constructors.receiverTypes(
                    plan.type(), context.lessons().receivers.all());
            for (String type : types) {
                for (Method constructor : method.filter(Method::isConstructor)
                        .map(List::of)
                        .orElseGet(() -> skipsConstructors ? List.of() : constructors.of(type))) {
                    Machine machine = blank.copy();
                    machine.roots()
                            .put(
                                    Supplies.RECEIVER,
                                    context.memory().instantiate(machine, type, new Origin.Singleton(type, false)));
                    graph.label(constructor.label());
                    run(machine, ready -> {
                        if (plan.calls().contains(constructor)) {
                            assumptions.start(ready);
                        }
                        assumptions.enter(ready, constructor);
                    });
                }
            }
            if (method.isPresent()
                    && (skipsConstructors || constructors.of(plan.type()).isEmpty())) {
                Origin.Outside any = new Origin.Outside(method.get(), Supplies.RECEIVER);
                blank.roots()
                        .put(Supplies.RECEIVER, context.supplies().supply(blank, any, Type.getObjectType(plan.type())));
                run(blank, this::begin);
            }
        }

        /** The object, if there is one, is complete. */
        private void begin(Machine machine) {
            if (plan.form() == Form.LOOP
                    && machine.roots().get(Supplies.RECEIVER) instanceof Value.Ref receiver
                    && !machine.heap().header(receiver).isOutside()) {
                assumptions.writers().forgetChangeable(context, machine, receiver);
            }
            assumptions.start(machine);
            if (plan.form() == Form.LOOP) {
                graph.label(plan.calls().get(0).label());
                assumptions.enter(machine, plan.calls().get(0));
            } else {
                rest(machine);
            }
        }

        private void leave(Node node) {
            graph.label("");
            if (node.place().kind() == Kind.LOOP_HEAD) {
                context.interpreter().run(node.resume(), this);
            } else if (node.place().kind() != Kind.PASSED_HEAD) {
                // The paths of one call may change the node, and the next call must not see that yet.
                Machine resting = node.resume();
                for (Method method : plan.calls()) {
                    graph.label(method.label());
                    if (!method.isConstructor()) {
                        run(resting.copy(), machine -> assumptions.enter(machine, method));
                    }
                }
            }
        }

        private void run(Machine machine, Consumer<Machine> preparation) {
            try {
                preparation.accept(machine);
            } catch (Environment.Impossible e) {
                return;
            }
            context.interpreter().run(machine, this);
        }

        @Override
        public boolean wants(Machine machine) {
            Frame outermost = machine.frames().get(0);
            constructing = isAuxiliary(outermost.code().method());
            return plan.form() != Form.LOOP || constructing || leadsToSite.get(outermost.position());
        }

        @Override
        public void returned(Machine machine, Method method, Optional<Value> result) {
            Map<String, Found> variables = assumptions.arguments(machine, method);
            assumptions.leave(machine, method);
            if (isAuxiliary(method)) {
                begin(machine);
            } else if (plan.watched().stream().allMatch(this::isOfFields)) {
                rest(machine);
            } else if (plan.form() != Form.LOOP) {
                result.ifPresent(value -> variables.put(Names.RESULT, new Found(value, method.returnType())));
                Map<String, Value> watched = watch.read(assumptions.names(machine, variables), name -> true);
                graph.arrive(
                        machine, new Place(Kind.AFTER_CALL, "after a call", method.line(), true), interest(watched));
            }
        }

        @Override
        public void threw(Machine machine, Method method, boolean mayHaveWritten) {
            if (mayHaveWritten && plan.form() != Form.LOOP && !method.isConstructor()) {
                assumptions.leave(machine, method);
                rest(machine);
            }
        }

        private void rest(Machine machine) {
            String name = plan.watched().stream().allMatch(this::isOfFields) ? "between calls" : "before a call";
            graph.arrive(machine, new Place(Kind.REST, name, plan.subject().line(), true), interest(fields(machine)));
        }

        @Override
        public void reached(Machine machine, Loop loop) {
            Method outermost = machine.frames().get(0).code().method();
            Method method = machine.top().code().method();
            if (plan.form() == Form.LOOP && isAuxiliary(outermost)) {
                skipsConstructors = true;
                throw new Lessons.Restart();
            }
            boolean counted = context.lessons().counted.has(machine.top().site());
            boolean site = plan.form() == Form.LOOP
                    ? isOwn(machine, loop) && (isOutermost(loop) || !counted)
                    : plan.form() == Form.STEP && !outermost.isConstructor() && !counted;
            Map<String, Value> watched =
                    !site ? Map.of() : plan.form() == Form.LOOP ? locals(machine, loop) : fields(machine);
            String name = machine.frames().size() == 1 && plan.form() != Form.CLASS && !isAuxiliary(method)
                    ? "loop head"
                    : "loop head in " + method.label();
            int line = machine.frames().size() == 1 ? loop.line() : machine.line();
            graph.arrive(machine, new Place(Kind.LOOP_HEAD, name, line, site), interest(watched));
        }

        @Override
        public void passed(Machine machine, Loop loop, int turns, int symbolicTurns) {
            if (!isOwn(machine, loop) || !isOutermost(loop)) {
                return;
            }
            boolean last = plan.loops().stream()
                    .allMatch(other -> loop.contains(other.head())
                            || !machine.top()
                                    .code()
                                    .leadingTo(List.of(other.head()))
                                    .get(loop.head()));
            if (plan.bare() ? last || symbolicTurns > 0 : symbolicTurns > 0 || turns > MAX_PASSED_TURNS) {
                context.lessons().cut.learn(machine.top().site());
                throw new Lessons.Restart();
            } else if (!plan.bare()) {
                Machine bystander = machine.copy();
                Map<String, Value> watched = locals(bystander, loop);
                bystander.frames().clear();
                bystander.roots().clear();
                graph.arrive(bystander, new Place(Kind.PASSED_HEAD, "loop head", loop.line(), true), interest(watched));
            }
        }

        private boolean isAuxiliary(Method method) {
            return method.isConstructor() && !plan.calls().contains(method);
        }

        private boolean isOwn(Machine machine, Loop loop) {
            return machine.frames().size() == 1
                    && plan.calls().contains(machine.top().code().method())
                    && plan.loops().contains(loop);
        }

        private boolean isOutermost(Loop loop) {
            return plan.loops().stream().noneMatch(other -> !other.equals(loop) && other.contains(loop.head()));
        }

        /** Whether a name has a value between calls. */
        private boolean isOfFields(Name name) {
            String root = Names.root(name);
            return plan.method().stream()
                    .noneMatch(method -> plan.form() == Form.LOOP
                            || (root.equals(Names.RESULT) && method.returnType().getSort() != Type.VOID)
                            || method.parameters().stream()
                                    .anyMatch(parameter -> parameter.names().contains(root)));
        }

        private Map<String, Value> fields(Machine machine) {
            Names names = assumptions.names(machine, Map.of());
            // An unknown name is left to the site that can list all names in scope, if there is one.
            boolean complete = plan.watched().stream().allMatch(this::isOfFields);
            return watch.read(
                    names,
                    name -> isOfFields(name)
                            && (complete || !names.meaning(name).fault().equals(Optional.of(""))));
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

        private Interest interest(Map<String, Value> watched) {
            return new Interest(plan.type(), watched, watchedSlots);
        }
    }
}
