package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.Summaries;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Node.Kind;
import dev.polyinv.frontend.interpret.Interpreter;
import dev.polyinv.frontend.machine.Environment;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Merging;
import dev.polyinv.frontend.machine.Notes;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.reason.Refusal;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Value;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs the constructors and the calls of a plan until no node learns anything new. */
public final class Explorer {
    private final Plan plan;
    private final Assumptions assumptions;
    private final Workspace workspace;
    private final Interpreter interpreter;
    private final Starts starts;
    private final Watch watch;
    private final Pace pace;

    /** In form {@code LOOP}, the statements of the method from which a site can still be reached. */
    private final BitSet leadsToSite;

    /** In form {@code LOOP}, a receiver whose constructors can't be followed is taken to be in any state. */
    private boolean skipsConstructors;

    private Optional<HazardSites> hazardSites = Optional.empty();

    /** The goals are the claim's and the templates', which word the errors in their names. */
    public Explorer(Summaries summaries, Plan plan, List<Goal> goals, Merging merging, ExtractionBudget budget) {
        this.plan = plan;
        assumptions = new Assumptions(plan, summaries, merging, budget);
        workspace = assumptions.workspace();
        if (goals.stream().anyMatch(Goal::asksForError)) {
            workspace
                    .terms()
                    .coverExactRuns(plan.calls().stream()
                            .filter(method -> plan.form() != Usage.CLASS || !method.isConstructor())
                            .toList());
        }
        goals.stream().findFirst().flatMap(Goal::hazards).ifPresent(workspace.hazards()::ruleOut);
        interpreter = assumptions.interpreter();
        starts = new Starts(plan, workspace, interpreter.store().statics());
        watch = new Watch(plan, assumptions, goals);
        pace = new Pace(plan, goals.stream().findFirst(), summaries.program());
        leadsToSite = plan.form() == Usage.LOOP
                ? summaries
                        .program()
                        .code(plan.calls().get(0))
                        .leadingTo(plan.loops().stream().map(Loop::head).toList())
                : new BitSet();
    }

    public Plan plan() {
        return plan;
    }

    public Workspace workspace() {
        return workspace;
    }

    public Interpreter interpreter() {
        return interpreter;
    }

    public Starts starts() {
        return starts;
    }

    public Pace pace() {
        return pace;
    }

    public Watch watch() {
        return watch;
    }

    /** The parameters that are the same at every call. */
    public List<LocalVariable> constantsOf(Method method) {
        return assumptions.arguments().constant(method);
    }

    /** Those of the latest pass. */
    public HazardSites hazardSites() {
        return hazardSites.orElseThrow();
    }

    public Caveats caveats(Graph graph) {
        return new Caveats(plan, assumptions, pace, graph);
    }

    /** The plan's client, for runs that report to someone else. */
    public Protocol protocol(Sites.Arrivals arrivals) {
        return new Protocol(plan, assumptions, new Sites(plan, assumptions, watch, pace, arrivals));
    }

    /** The graph of the first pass that learns nothing. A pass that has learned something may also fail for that. */
    public Graph explore() {
        while (true) {
            int known = workspace.version();
            boolean skipped = skipsConstructors;
            try {
                Graph graph = new Pass().run(known);
                if (workspace.version() == known) {
                    LongCounters.check(workspace, graph);
                }
                if (isSettled(known)) {
                    return graph;
                }
            } catch (Precision.Restart | Refusal | Invalid | Merging.Needed e) {
                if ((workspace.budget().isSpent() || isSettled(known)) && skipsConstructors == skipped) {
                    throw e;
                }
            }
        }
    }

    /** Asks the effects analysis about all that a pass has relied on, and says whether the pass knew it all. */
    private boolean isSettled(int known) {
        workspace.budget().requireTime();
        workspace.effects().update();
        starts.findShared(interpreter.store().statics().blank(new Path(workspace.terms())));
        Notes notes = workspace.notes();
        plan.method()
                .filter(method -> plan.form() == Usage.LOOP && !method.mayReturn() && !method.isConstructor())
                .filter(method ->
                        workspace.footprint().outlasting(notes.written).anyMatch(notes.read::contains))
                .ifPresent(workspace.precision().restarts::learn);
        return workspace.version() == known;
    }

    private final class Pass implements Interpreter.Observer {
        private final GraphBuilder graph = new GraphBuilder(workspace, interpreter.store(), pace);
        private final Protocol protocol =
                protocol((machine, place, interest) -> graph.arrive(machine, place, interest.get()));
        private final HazardSites hazards =
                new HazardSites(graph, interpreter.store().statics());
        private boolean constructing;

        /** All that such a method writes must be seen, since nothing else stands for its earlier calls. */
        private final boolean isEndless =
                plan.method().filter(method -> !method.mayReturn()).isPresent();

        Graph run(int known) {
            workspace.notes().clear();
            workspace.hazards().clear();
            hazardSites = Optional.of(hazards);
            List<Start> all = starts.all(skipsConstructors);
            Machine blank = protocol.blank(new Path(workspace.terms()));
            try {
                for (Start start : all) {
                    graph.begin(Optional.of(start), plan.method().filter(method -> plan.form() == Usage.LOOP));
                    follow(blank.copy(), machine -> protocol.start(machine, start));
                }
            } catch (Refusal e) {
                skipsConstructors |= constructing && plan.form() == Usage.LOOP;
                throw e;
            }
            for (Optional<Node> next = graph.next();
                    next.isPresent() && workspace.version() == known;
                    next = graph.next()) {
                leave(next.get());
            }
            return graph.build();
        }

        private void leave(Node node) {
            if (node.place().kind() == Kind.LOOP_HEAD) {
                graph.begin(Optional.empty(), Optional.empty());
                follow(node.resume(), machine -> {});
            } else if (!node.place().kind().isDeadEnd()) {
                // The paths of one call may change the node, and the next call must not see that yet.
                Machine resting = node.resume();
                plan.calls().stream().filter(method -> !method.isConstructor()).forEach(method -> {
                    graph.begin(Optional.empty(), Optional.of(method));
                    follow(resting.copy(), machine -> protocol.call(machine, method));
                });
            }
        }

        private void follow(Machine machine, Consumer<Machine> preparation) {
            try {
                preparation.accept(machine);
            } catch (Environment.Impossible e) {
                return;
            }
            interpreter.run(machine, this, workspace.budget());
            workspace.hazards().take().forEach(hazards::add);
        }

        @Override
        public boolean wants(Machine machine) {
            constructing = plan.isAuxiliary(machine.outermost());
            if (workspace.hazards().isAsked()
                    && machine.frames.size() == 1
                    && machine.top().previous < 0
                    && (!constructing || plan.calls().isEmpty())) {
                hazards.addBeginning(machine.path);
            }
            return plan.form() != Usage.LOOP
                    || constructing
                    || isEndless
                    || workspace.hazards().isAsked()
                    || leadsToSite.get(machine.frames.get(0).position);
        }

        @Override
        public void returned(Machine machine, Method method, Optional<Value> result) {
            protocol.returned(machine, method, result);
        }

        @Override
        public void threw(Machine machine, Method method, Value exception) {
            protocol.threw(machine, method, exception);
        }

        @Override
        public void reached(Machine machine, Loop loop) {
            if (plan.form() == Usage.LOOP && constructing) {
                skipsConstructors = true;
                throw new Precision.Restart();
            }
            protocol.sites().cutHead(machine, loop);
        }

        @Override
        public void passed(Machine machine, Loop loop, int turns, int symbolicTurns) {
            protocol.sites().unrolledHead(machine, loop, turns, symbolicTurns);
        }
    }
}
