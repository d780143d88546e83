package dev.polyinv.frontend.confirm;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import dev.polyinv.frontend.Bytecode;
import dev.polyinv.frontend.BytecodeWitness.Step;
import dev.polyinv.frontend.Sighting;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.confirm.GuidedRun.Move;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Start;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.reason.Refusal;
import dev.polyinv.frontend.system.Slice;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Script.Hazard;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;

/** The bytecode behind one slice. */
public final class InterpretedBytecode implements Bytecode {
    /** For all attempts at one counterexample: a few seconds. */
    private static final long MAX_STATEMENTS = 10_000_000;

    /** What each step of the counterexample adds to that, so that a long one can be repeated in full. */
    private static final long STATEMENTS_PER_STEP = 200;

    private static final int MAX_ATTEMPTS = 2000;

    /** For each of the trial runs after a proof, which must not delay it much. */
    private static final long TRIAL_STATEMENTS = 15_000;

    private final Explorer explorer;
    private final Graph graph;
    private final Harness harness;
    private final Goal claim;
    private final Set<String> varying;
    private final Slice slice;
    private final ExtractionBudget budget;

    public InterpretedBytecode(Explorer explorer, Graph graph, Goal claim, Set<String> varying, Slice slice) {
        this.explorer = explorer;
        this.graph = graph;
        this.claim = claim;
        this.varying = varying;
        harness = new Harness(explorer);
        this.slice = slice;
        budget = explorer.workspace().budget();
    }

    @Override
    public Confirmation confirm(Iterable<Step> run, Work work) {
        Map<Optional<Site>, Long> turns = new LinkedHashMap<>();
        Step first = Iterables.getFirst(run, null);
        Step last = requireNonNull(first);
        List<Move> moves = new ArrayList<>();
        for (Step step : run) {
            Edge edge = slice.trails().get(step.branch()).get(0);
            edge.from().ifPresent(from -> turns.merge(from.head(), 1L, Long::sum));
            List<Edge> trail = slice.trails().get(step.branch());
            if (!moves.isEmpty() && step.equals(last)) {
                moves.addAll(List.copyOf(moves.subList(moves.size() - trail.size(), moves.size())));
            } else {
                trail.forEach(each -> moves.add(new Move(each, step.inputs())));
            }
            last = step;
        }
        Optional<Site> goal = slice.nodes()
                .get(slice.system().branches().get(last.branch()).to())
                .head();
        return inTurn(() -> {
            budget.renew(MAX_STATEMENTS + STATEMENTS_PER_STEP * moves.size(), work);
            Oracle oracle = new Oracle(explorer, claim, Optional.of(varying));
            ControlPoints places = new ControlPoints(graph);
            Start start = slice.trails().get(first.branch()).get(0).start().orElseThrow();
            List<Start> starts = explorer.starts().accessible(start);
            // Where only a builder makes the object, its arguments can't be vouched for, unless they don't matter.
            for (Start each :
                    starts.isEmpty() && first.inputs().keySet().stream().noneMatch(name -> name.endsWith(")"))
                            ? List.of(start)
                            : starts) {
                OpenInputs guesses = new OpenInputs(
                        turns.values(),
                        each.equals(start) ? List.of() : first.inputs().values());
                for (int attempt = 0; attempt == 0 || (attempt < MAX_ATTEMPTS && guesses.advance()); attempt++) {
                    Optional<Confirmation> answer =
                            attempt(new GuidedRun(harness, oracle, places, guesses, moves, goal), each);
                    if (answer.isPresent()) {
                        return answer.get();
                    }
                }
            }
            return new Unconfirmed(false);
        });
    }

    private <T> T inTurn(Supplier<T> task) {
        return explorer.workspace().summaries().inTurn(budget::requireTime, task);
    }

    /** Empty if other guesses are worth a try. */
    private Optional<Confirmation> attempt(GuidedRun run, Start start) {
        try {
            run.run(start);
        } catch (Refusal | ExtractionBudget.OutOfTime e) {
            boolean isCutShort = !(e instanceof Refusal refusal)
                    || refusal.reason().obstacle().isLimit();
            if (!run.isBroken() && isCutShort) {
                return Optional.of(new Unconfirmed(true));
            }
        }
        return run.witness(start).map(Confirmed::new);
    }

    @Override
    public Sighting sample(long statements, Work work) {
        return inTurn(() -> {
            budget.renew(statements, work);
            return RunSearch.sample(harness, new Oracle(explorer, claim, Optional.of(varying)), statements, work);
        });
    }

    @Override
    public boolean summarisesArrays() {
        return slice.variables().stream().anyMatch(variable -> variable.name().contains("[] "));
    }

    @Override
    public Sighting search(long statements, Work work) {
        return RunSearch.search(
                explorer.workspace().summaries(), explorer.plan(), claim, Optional.of(varying), statements, work);
    }

    @Override
    public List<String> hazards(Work work) {
        return inTurn(() -> trialRuns(work)).entrySet().stream()
                .map(hazard -> describe(hazard.getValue(), hazard.getKey()))
                .toList();
    }

    /** The hazards that some short runs come to, by line. */
    private Map<Integer, Hazard> trialRuns(Work work) {
        Map<Integer, Hazard> found = new TreeMap<>();
        List<Edge> entries =
                graph.edges().stream().filter(edge -> edge.from().isEmpty()).toList();
        if (hasWholeNumbers()) {
            ControlPoints places = new ControlPoints(graph);
            Set<String> signals = slice.system().branches().stream()
                    .flatMap(branch -> branch.inputs().stream())
                    .map(input -> input.name())
                    .collect(toSet());
            Random random = new Random(0);
            for (TrialRun.Values values : TrialRun.Values.values()) {
                Edge entry = entries.get(random.nextInt(entries.size()));
                budget.renew(TRIAL_STATEMENTS, work);
                explorer.starts().accessible(entry.start().orElseThrow()).stream()
                        .findFirst()
                        .ifPresent(start ->
                                runOut(new TrialRun(harness, places, entry, values, signals, random, found), start));
            }
        }
        return found;
    }

    private static void runOut(TrialRun run, Start start) {
        try {
            run.run(start);
        } catch (Refusal | ExtractionBudget.OutOfTime spent) {
            // That is how a run of an endless loop ends.
        }
    }

    /** Code that computes only with floating point, and has no array and no assertion, can do none of these things. */
    private boolean hasWholeNumbers() {
        return Stream.concat(explorer.plan().calls().stream(), explorer.workspace().notes().inlined.stream())
                .flatMap(Method::instructions)
                .mapToInt(AbstractInsnNode::getOpcode)
                .anyMatch(
                        opcode -> (opcode >= Opcodes.IADD && opcode <= Opcodes.DNEG && (opcode - Opcodes.IADD) % 4 < 2)
                                || opcode == Opcodes.IINC
                                || (opcode >= Opcodes.I2B && opcode <= Opcodes.I2S)
                                || opcode == Opcodes.ATHROW
                                || (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
                                || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE));
    }

    private static String describe(Hazard hazard, int line) {
        String what = switch (hazard) {
            case WRAP -> "wraps an integer around";
            case INDEX -> "throws from an index that is out of bounds";
            case DIVISION -> "throws from a division by zero";
            case ASSERTION -> "fails an `assert`";
        };
        return "A simulated run " + what + (line > 0 ? " (line " + line + ")" : "")
                + ". The property doesn't rule that out: it is a question for `@Safe`.";
    }
}
