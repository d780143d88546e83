package dev.polyinv.frontend.confirm;

import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.BytecodeWitness.Step;
import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Sighting;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.confirm.Stimulus.Style;
import dev.polyinv.frontend.effects.Effects;
import dev.polyinv.frontend.effects.Summaries;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.explore.Plan;
import dev.polyinv.frontend.explore.Planner;
import dev.polyinv.frontend.explore.Start;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.machine.Merging;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Refusal;
import dev.polyinv.property.Property;
import dev.polyinv.property.TooLargeException;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * Searches for a run that breaks a property by running the bytecode, which needs no system. The work is counted in
 * statements and the draws are seeded, so the same program gives the same result.
 */
public final class RunSearch {
    /** After the runs at the ends of the ranges, these take turns. Their number is prime to the other periods. */
    private static final List<Style> STYLES =
            List.of(Style.HOLD, Style.NOISE, Style.HOLD, Style.SQUARE, Style.ECHO, Style.HOLD, Style.RAMP);

    /** Every third run is a wild one. */
    private static final int WILD_PERIOD = 3;

    /** Of a short run. Every eighth run gets eight times as many, and so on, so each length gets the same work. */
    private static final long SHORT_RUN = 500;

    private static final int LENGTH_FACTOR = 8;

    /** What starting a run costs. */
    private static final long STATEMENTS_PER_RUN = 100;

    /** If no run has come to the property after this many, the code can't be followed. */
    private static final int MAX_BARREN_RUNS = 64;

    /** The runs at the ends of the ranges, each of which gets this share of the work. */
    private static final List<Style> END_RUNS = List.of(Style.HIGH, Style.LOW, Style.IMPULSE, Style.FAR);

    private static final int END_RUN_SHARE = 16;

    /** How many times the work of the search its first run may take, if it has a long delay line to fill. */
    private static final int DELAY_LINE_FACTOR = 8;

    /** The search ends once this much work, or this share of all, has shown nothing new. */
    private static final long PATIENCE = 50_000;

    private static final int PATIENCE_SHARE = 4;

    private static final int MAX_PASSES = 4;

    /** What is spent on making a run shorter. */
    private static final long SHORTENING = 100_000;

    private final Harness harness;
    private final Explorer explorer;
    private final ExtractionBudget budget;
    private final Oracle oracle;
    private final InputRanges ranges = new InputRanges();
    private final long statements;
    private final Work work;

    /** What a run needs before its first step, which each is allowed on top of its own work. */
    private long setUp;

    private RunSearch(Harness harness, Oracle oracle, long statements, Work work) {
        this.harness = harness;
        this.oracle = oracle;
        this.statements = statements;
        this.work = work;
        explorer = harness.explorer;
        budget = explorer.workspace().budget();
    }

    /** For a claim that has no system. */
    public static Sighting search(Summaries summaries, Subject subject, Claim claim, long statements, Work work) {
        return inTurn(summaries, new ExtractionBudget(statements, work), () -> {
            Goal goal = Invalid.unless(() -> Goal.parse(claim));
            Planner planner = new Planner(summaries.program(), subject, List.of());
            List<Plan> plans = claim.kind() == Property.Kind.BOUNDED
                    ? planner.bare(summaries.flows())
                    : List.of(
                            claim.kind() == Property.Kind.SAFE
                                    ? planner.safety(summaries.flows(), goal.horizon())
                                    : planner.named(goal.names()));
            return plans.isEmpty()
                    ? Sighting.NOTHING
                    : search(summaries, plans.get(0), goal, Optional.empty(), statements, work);
        });
    }

    /** @param varying the variables of the property, if a system has told them */
    static Sighting search(
            Summaries summaries, Plan plan, Goal goal, Optional<Set<String>> varying, long statements, Work work) {
        ExtractionBudget budget = new ExtractionBudget(statements, work);
        return inTurn(summaries, budget, () -> {
            Explorer explorer = new Explorer(summaries, plan, List.of(goal), new Merging(Merging.Mode.OFF), budget);
            return new RunSearch(new Harness(explorer), new Oracle(explorer, goal, varying), statements, work)
                    .inPasses();
        });
    }

    /** With an explorer that has been down every path, and so knows all that other code may write. */
    static Sighting sample(Harness harness, Oracle oracle, long statements, Work work) {
        return orNothing(() -> {
            RunSearch search = new RunSearch(harness, oracle, statements, work);
            ReachedRanges extremes = new ReachedRanges(oracle);
            return extremes.sighting(search.runs(statements, true, extremes));
        });
    }

    private static Sighting inTurn(Summaries summaries, ExtractionBudget budget, Supplier<Sighting> search) {
        return summaries.inTurn(budget::requireTime, () -> orNothing(search));
    }

    private static Sighting orNothing(Supplier<Sighting> search) {
        try {
            return search.get();
        } catch (Refusal | Invalid | ExtractionBudget.OutOfTime | TooLargeException | Precision.Restart e) {
            return Sighting.NOTHING;
        }
    }

    /**
     * As in a proof, a pass counts only if it knew from its start all that code which isn't interpreted may write. A
     * short one comes first, which mostly shows the effects analysis all that the code uses.
     */
    private Sighting inPasses() {
        Effects effects = explorer.workspace().effects();
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            int known = effects.version();
            ReachedRanges extremes = new ReachedRanges(oracle);
            Optional<BytecodeWitness> found =
                    runs(pass == 0 ? END_RUN_SHARE * SHORT_RUN / 2 : statements, pass > 0, extremes);
            budget.renew(Limits.STATEMENTS, work);
            effects.update();
            if (pass > 0 || found.isPresent()) {
                if (effects.version() == known) {
                    return extremes.sighting(found);
                } else if (found.isEmpty()) {
                    break;
                }
            }
        }
        return Sighting.NOTHING;
    }

    private Optional<BytecodeWitness> runs(long total, boolean fillsDelayLines, ReachedRanges extremes) {
        List<Method> methods = explorer.plan().calls().stream()
                .filter(method -> !method.isConstructor())
                .toList();
        List<Start> starts = List.of();
        List<Double> literals = List.of();
        int version = -1;
        boolean hasChoice = true;
        boolean hasSeen = false;
        long left = total;
        long leftAtLastNews = total;
        int news = 0;
        for (int number = 0;
                left > 0
                        && (number <= END_RUNS.size()
                                || leftAtLastNews - left < Math.max(PATIENCE, total / PATIENCE_SHARE))
                        && hasChoice
                        && (hasSeen || number < MAX_BARREN_RUNS); ) {
            if (version
                    != explorer.workspace().version()
                            + explorer.workspace().notes().inlined.size()) {
                version = explorer.workspace().version()
                        + explorer.workspace().notes().inlined.size();
                starts = starts();
                literals = Literals.of(Sets.union(
                        new LinkedHashSet<>(methods), explorer.workspace().notes().inlined));
            }
            if (starts.isEmpty()) {
                break;
            }
            Start start =
                    starts.get(number < END_RUNS.size() ? 0 : new SplittableRandom(-number).nextInt(starts.size()));
            Style style = number < END_RUNS.size() ? END_RUNS.get(number) : STYLES.get(number % STYLES.size());
            boolean isWild = number > END_RUNS.size() && number % WILD_PERIOD == 0;
            long allowed = setUp + Math.min(left, number < END_RUNS.size() ? total / END_RUN_SHARE : length(number));
            long forJumps = number < END_RUNS.size() ? 2 * total / END_RUN_SHARE : LENGTH_FACTOR * SHORT_RUN;
            long forArrays = number == 0 && fillsDelayLines ? DELAY_LINE_FACTOR * total : 0;
            // A trace may spend more than its run is allowed, but not more than the search.
            budget.renew(setUp + left + forArrays, work);
            Stimulus stimulus = new Stimulus(style, isWild, number, methods, literals);
            RandomRun run = new RandomRun(harness, oracle, stimulus, ranges, extremes, allowed, forJumps, forArrays);
            if (!follow(run, start) || run.isBroken()) {
                return run.witness(start).map(found -> shorten(found, start));
            }
            left -= (forArrays > 0 ? Math.min(budget.spent(), left / 2) : budget.spent()) + STATEMENTS_PER_RUN;
            hasSeen |= run.hasSeen();
            // A claim of safety names nothing whose range could show progress.
            if (number < END_RUNS.size()
                    || extremes.growths() > news
                    || explorer.workspace().hazards().isAsked()) {
                news = extremes.growths();
                leftAtLastNews = left;
            }
            if (run.log.count() == 0 && budget.spent() >= allowed && setUp < statements) {
                setUp = Math.min(statements, Math.max(2 * allowed, budget.spent()));
            } else if (!run.hasLearned()) {
                hasChoice = starts.size() > 1
                        || methods.size() > 1
                        || run.hasChosen()
                        || run.log.count() == 0
                        || number == 0;
                number++;
            }
        }
        return Optional.empty();
    }

    private List<Start> starts() {
        budget.renew(Limits.STATEMENTS, work);
        return explorer.starts().all(false).stream()
                .flatMap(start -> explorer.starts().accessible(start).stream())
                .toList();
    }

    private static long length(int number) {
        return number % LENGTH_FACTOR == 0 ? LENGTH_FACTOR * length(number / LENGTH_FACTOR) : SHORT_RUN;
    }

    /** False if the time is up. */
    @CanIgnoreReturnValue
    private static boolean follow(CheckedRun run, Start start) {
        try {
            run.run(start);
            return true;
        } catch (Refusal e) {
            return true;
        } catch (ExtractionBudget.OutOfTime e) {
            return false;
        }
    }

    /** Leaves out stretches, and bisects the length of each, for as long as the run still breaks the property. */
    private BytecodeWitness shorten(BytecodeWitness found, Start start) {
        budget.renew(SHORTENING, work);
        BytecodeWitness best = found;
        for (int size = Integer.highestOneBit(best.steps().size()); size > 0; size /= 2) {
            for (int from = 1; from + size <= best.steps().size() && !budget.isSpent(); ) {
                List<Step> fewer = new ArrayList<>(best.steps());
                fewer.subList(from, from + size).clear();
                Optional<BytecodeWitness> shorter = rerun(start, fewer);
                best = shorter.orElse(best);
                from += shorter.isPresent() ? 0 : size;
            }
        }
        for (int k = 1; k < best.steps().size(); k++) {
            long tooFew = 0;
            while (k < best.steps().size() && best.steps().get(k).repeat() - tooFew > 1 && !budget.isSpent()) {
                Step step = best.steps().get(k);
                // A run that has stopped at a boundary has mostly just crossed it.
                long repeat = tooFew == 0 && best.equals(found) ? step.repeat() - 1 : (tooFew + step.repeat()) / 2;
                List<Step> fewer = new ArrayList<>(best.steps());
                fewer.set(k, step.times(repeat));
                Optional<BytecodeWitness> shorter = rerun(start, fewer);
                best = shorter.orElse(best);
                tooFew = shorter.isPresent() ? tooFew : repeat;
            }
        }
        return best;
    }

    private Optional<BytecodeWitness> rerun(Start start, List<Step> steps) {
        Rerun run = new Rerun(harness, oracle, steps);
        if (!follow(run, start)) {
            budget.renew(-1, work);
        }
        return run.witness(start);
    }
}
