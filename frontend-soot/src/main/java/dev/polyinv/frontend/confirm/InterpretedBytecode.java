package dev.polyinv.frontend.confirm;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import dev.polyinv.frontend.Bytecode;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.confirm.GuidedRun.Move;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Start;
import dev.polyinv.frontend.machine.Budget;
import dev.polyinv.frontend.reason.Refusal;
import dev.polyinv.frontend.system.Demands;
import dev.polyinv.frontend.system.Slice;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Script.Hazard;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;

/** The bytecode behind one slice. */
public final class InterpretedBytecode implements Bytecode {
    /** For all attempts at one counterexample: a few seconds. */
    private static final long MAX_STATEMENTS = 10_000_000;

    private static final int MAX_ATTEMPTS = 2000;

    /** A run that is too long to repeat in full counts once the bytecode has followed this many of its steps. */
    private static final int ENOUGH_STEPS = 1000;

    /** For each of the trial runs after a proof, which must not delay it much. */
    private static final long TRIAL_STATEMENTS = 15_000;

    private final Explorer explorer;
    private final Graph graph;
    private final Demands demands;
    private final Slice slice;
    private final Budget budget;

    /** Guards all that the claims about one program share. */
    private final Object lock;

    public InterpretedBytecode(Explorer explorer, Graph graph, Demands demands, Slice slice, Object lock) {
        this.explorer = explorer;
        this.graph = graph;
        this.demands = demands;
        this.slice = slice;
        this.lock = lock;
        budget = explorer.workspace().budget();
    }

    @Override
    public Confirmation confirm(Iterable<Step> run, BooleanSupplier outOfTime) {
        Map<Optional<Site>, Long> turns = new LinkedHashMap<>();
        Step first = Iterables.getFirst(run, null);
        Step last = requireNonNull(first);
        for (Step step : run) {
            Edge edge = slice.trails().get(step.branch()).get(0);
            edge.from().ifPresent(from -> turns.merge(from.head(), 1L, Long::sum));
            last = step;
        }
        Optional<Site> goal = slice.nodes()
                .get(slice.system().branches().get(last.branch()).to())
                .head();
        synchronized (lock) {
            renew(MAX_STATEMENTS, outOfTime);
            Places places = new Places(graph);
            Start start = slice.trails().get(first.branch()).get(0).start().orElseThrow();
            List<Start> starts = explorer.starts().accessible(start);
            // Where only a builder makes the object, its arguments can't be vouched for, unless they don't matter.
            for (Start each :
                    starts.isEmpty() && first.inputs().keySet().stream().noneMatch(name -> name.endsWith(")"))
                            ? List.of(start)
                            : starts) {
                Guesses guesses = new Guesses(
                        turns.values(),
                        each.equals(start) ? List.of() : first.inputs().values());
                for (int attempt = 0; attempt == 0 || (attempt < MAX_ATTEMPTS && guesses.advance()); attempt++) {
                    Iterator<Move> moves = moves(run);
                    Optional<Confirmation> answer =
                            attempt(new GuidedRun(explorer, places, demands, guesses, moves.next(), moves, goal), each);
                    if (answer.isPresent()) {
                        return answer.get();
                    }
                }
            }
            return new Unconfirmed(false);
        }
    }

    private void renew(long statements, BooleanSupplier outOfTime) {
        budget.renew(statements, outOfTime);
        explorer.workspace().summaries().calls().watch(budget::requireTime);
    }

    private Iterator<Move> moves(Iterable<Step> run) {
        return Iterators.concat(Iterators.transform(
                run.iterator(),
                step -> Iterators.transform(
                        slice.trails().get(step.branch()).iterator(), edge -> new Move(edge, step.inputs()))));
    }

    /** Empty if other guesses are worth a try. */
    private Optional<Confirmation> attempt(GuidedRun run, Start start) {
        try {
            run.run(start);
        } catch (Refusal | Budget.OutOfTime e) {
            boolean isCutShort = !(e instanceof Refusal refusal)
                    || refusal.reason().obstacle().isLimit();
            if (!run.breaksTheProperty() && isCutShort) {
                return Optional.of(
                        run.steps() < ENOUGH_STEPS
                                ? new Unconfirmed(true)
                                : new Confirmed(
                                        List.of(
                                                "The run is long, so only its start was repeated on the bytecode. All of it was repeated on the system.")));
            }
        }
        return Optional.<Confirmation>of(
                        new Confirmed(
                                !run.holdsAfterTheCall()
                                        ? List.of()
                                        : List.of(
                                                "The run is in the middle of a call: a step method's property also holds at its inner loops. An invariant on the class asks only about the state between calls.")))
                .filter(confirmed -> run.breaksTheProperty());
    }

    @Override
    public List<String> hazards(BooleanSupplier outOfTime) {
        Map<Integer, Hazard> found = new TreeMap<>();
        synchronized (lock) {
            List<Edge> entries =
                    graph.edges().stream().filter(edge -> edge.from().isEmpty()).toList();
            if (hasWholeNumbers()) {
                Places places = new Places(graph);
                Set<String> signals = slice.system().branches().stream()
                        .flatMap(branch -> branch.inputs().stream())
                        .map(input -> input.name())
                        .collect(toSet());
                Random random = new Random(0);
                for (TrialRun.Values values : TrialRun.Values.values()) {
                    Edge entry = entries.get(random.nextInt(entries.size()));
                    renew(TRIAL_STATEMENTS, outOfTime);
                    explorer.starts().accessible(entry.start().orElseThrow()).stream()
                            .findFirst()
                            .ifPresent(start -> runOut(
                                    new TrialRun(explorer, places, entry, values, signals, random, found), start));
                }
            }
        }
        return found.entrySet().stream()
                .map(hazard -> describe(hazard.getValue(), hazard.getKey()))
                .toList();
    }

    private static void runOut(TrialRun run, Start start) {
        try {
            run.run(start);
        } catch (Refusal | Budget.OutOfTime spent) {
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
