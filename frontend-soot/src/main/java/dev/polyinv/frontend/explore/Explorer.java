package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.FieldUses;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.explore.Node.Kind;
import dev.polyinv.frontend.explore.Plan.Form;
import dev.polyinv.frontend.symbolic.Budget;
import dev.polyinv.frontend.symbolic.Context;
import dev.polyinv.frontend.symbolic.Environment;
import dev.polyinv.frontend.symbolic.Frame;
import dev.polyinv.frontend.symbolic.Interpreter;
import dev.polyinv.frontend.symbolic.Lessons;
import dev.polyinv.frontend.symbolic.Machine;
import dev.polyinv.frontend.symbolic.Origin;
import dev.polyinv.frontend.symbolic.Supplies;
import dev.polyinv.frontend.symbolic.Value;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** Runs the constructors and the calls of a plan until no node learns anything new. */
public final class Explorer {
    private final Plan plan;
    private final Program program;
    private final Assumptions assumptions;
    private final Context context;
    private final Constructors constructors;
    private final Watch watch;
    private final ConstantLoops constantLoops;

    /** In form {@code LOOP}, the statements of the method from which a site can still be reached. */
    private final BitSet leadsToSite;

    /** In form {@code LOOP}, a receiver whose constructors can't be followed is taken to be in any state. */
    private boolean skipsConstructors;

    /** The goals are the claim's and the templates', which word the errors in their names. */
    public Explorer(
            Program program, FieldUses uses, Plan plan, List<Goal> goals, Budget budget, ConstantLoops constantLoops) {
        this.constantLoops = constantLoops;
        this.plan = plan;
        this.program = program;
        assumptions = new Assumptions(plan, program, uses, budget);
        context = assumptions.context();
        constructors = new Constructors(program, uses);
        watch = new Watch(plan, assumptions, goals);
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

    /** The graph of the first pass that learns nothing. A pass that has learned something may also fail for that. */
    public Graph explore() {
        while (true) {
            int known = context.lessons().count();
            boolean skipped = skipsConstructors;
            try {
                Graph graph = new Pass().run(known);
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
        private final GraphBuilder graph = new GraphBuilder(context);
        private final Sites sites = new Sites(plan, assumptions, watch, graph, constantLoops);
        private boolean constructing;

        Graph run(int lessons) {
            Machine blank = context.start();
            context.statics().start(blank, plan.supplier(program));
            try {
                construct(blank);
            } catch (Refusal e) {
                skipsConstructors |= constructing && plan.form() == Form.LOOP;
                throw e;
            }
            Optional<Node> next = graph.next();
            for (; next.isPresent() && context.lessons().count() == lessons; next = graph.next()) {
                leave(next.get());
            }
            return graph.build();
        }

        private void construct(Machine blank) {
            if (!constructors.makesObjects(plan)) {
                follow(blank, this::begin);
            } else if (skipsConstructors || constructors.of(plan.type()).isEmpty()) {
                Origin.Outside any = new Origin.Outside(plan.supplier(program), Supplies.RECEIVER);
                blank.roots()
                        .put(Supplies.RECEIVER, context.supplies().supply(blank, any, Type.getObjectType(plan.type())));
                follow(blank, this::begin);
            } else {
                for (String type : constructors.receiverTypes(
                        plan.type(), context.lessons().receivers.all())) {
                    plan.method()
                            .filter(Method::isConstructor)
                            .map(List::of)
                            .orElseGet(() -> constructors.of(type))
                            .forEach(constructor -> construct(blank.copy(), type, constructor));
                }
            }
        }

        private void construct(Machine blank, String type, Method constructor) {
            blank.roots()
                    .put(
                            Supplies.RECEIVER,
                            context.memory().instantiate(blank, type, new Origin.Singleton(type, false)));
            graph.label(constructor.label());
            follow(blank, machine -> {
                if (!plan.isAuxiliary(constructor)) {
                    assumptions.start(machine);
                }
                assumptions.enter(machine, constructor);
            });
        }

        /** The object, if there is one, is complete. */
        private void begin(Machine machine) {
            if (plan.form() != Form.LOOP) {
                assumptions.start(machine);
                sites.rest(machine);
                return;
            }
            if (machine.roots().get(Supplies.RECEIVER) instanceof Value.Ref receiver && !skipsConstructors) {
                assumptions.writers().forgetChangeable(context, machine, receiver);
            }
            assumptions.start(machine);
            graph.label(plan.calls().get(0).label());
            assumptions.enter(machine, plan.calls().get(0));
        }

        private void leave(Node node) {
            graph.label("");
            if (node.place().kind() == Kind.LOOP_HEAD) {
                context.interpreter().run(node.resume(), this);
            } else if (node.place().kind() != Kind.PASSED_HEAD) {
                // The paths of one call may change the node, and the next call must not see that yet.
                Machine resting = node.resume();
                plan.calls().stream().filter(method -> !method.isConstructor()).forEach(method -> {
                    graph.label(method.label());
                    follow(resting.copy(), machine -> assumptions.enter(machine, method));
                });
            }
        }

        private void follow(Machine machine, Consumer<Machine> preparation) {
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
            constructing = plan.isAuxiliary(outermost.code().method());
            return plan.form() != Form.LOOP || constructing || leadsToSite.get(outermost.position());
        }

        @Override
        public void returned(Machine machine, Method method, Optional<Value> result) {
            Map<String, Found> variables = assumptions.arguments().of(machine, method);
            if (plan.form() != Form.LOOP) {
                context.callers()
                        .leave(
                                machine,
                                method,
                                Stream.concat(
                                                result.stream(),
                                                variables.values().stream().map(Found::value))
                                        .toList());
            }
            assumptions.leave(machine, method);
            if (plan.isAuxiliary(method)) {
                begin(machine);
            } else if (plan.form() != Form.LOOP) {
                result.ifPresent(value -> variables.put(Names.RESULT, new Found(value, method.returnType())));
                sites.afterCall(machine, variables);
            }
        }

        @Override
        public void threw(Machine machine, Method method, boolean mayHaveWritten) {
            if (mayHaveWritten && plan.form() != Form.LOOP && !method.isConstructor()) {
                assumptions.leave(machine, method);
                sites.rest(machine);
            }
        }

        @Override
        public void reached(Machine machine, Loop loop) {
            if (plan.form() == Form.LOOP && constructing) {
                skipsConstructors = true;
                throw new Lessons.Restart();
            }
            sites.cutHead(machine, loop);
        }

        @Override
        public void passed(Machine machine, Loop loop, int turns, int symbolicTurns) {
            sites.unrolledHead(machine, loop, turns, symbolicTurns);
        }
    }
}
