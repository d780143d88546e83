package dev.polyinv.frontend.harm;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.concrete.Linker;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.Operand.Shared;
import dev.polyinv.frontend.harm.Scenario.Move;
import dev.polyinv.frontend.harm.Scenario.Stretch;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** Searches one class for lasting harm. Work is counted in instructions and the draws are seeded, so results repeat. */
public final class HarmSearch {
    /** The work of the largest stage for one class. All stages together take about a tenth of a second. */
    public static final long USUAL_WORK = 2_000_000;

    /** Calls that rank beyond this aren't ordinary. */
    private static final int MAX_RANK = 7;

    /** A class that only counts and indexes, or whose numbers are all the caller's, gets this many times less work. */
    private static final int GLANCE = 16;

    private static final int SMALL_CLASS = 8;
    private static final int SHORT_RUNS_PER_METHOD = 300;
    private static final int ENDLESS_RUNS_PER_METHOD = 40;
    private static final int RUNS_PER_FUNCTION = 60;

    /** Enough for an {@code int} that counts calls to wrap, and for an index to follow it. */
    private static final long LIFETIME = (1L << 31) + 10_000;

    /** How often one cause is shrunk, in the hope of more ordinary calls, or of any that last. */
    private static final int ATTEMPTS = 4;

    private final Workbench bench;
    private final CallSurvey survey;
    private final long work;
    private final Map<String, Harm> harms = new HashMap<>();
    private final Multiset<String> attempts = HashMultiset.create();

    private HarmSearch(Workbench bench, long work) {
        this.bench = bench;
        this.work = work;
        survey = new CallSurvey(bench, work);
    }

    public static ClassAudit search(Linker linker, String className, long work, BooleanSupplier outOfTime) {
        return new HarmSearch(new Workbench(linker, className, outOfTime), work).search();
    }

    /** Whether a class has a public static method that shifts by a number that it is given, as a back-off does. It needs no state. */
    public static boolean hasFunctions(Program program, String className) {
        return program.methodsOf(className).stream().anyMatch(Idioms::isShiftFunction);
    }

    private ClassAudit search() {
        survey.run();
        Improviser improviser = new Improviser(bench, survey.recipes);
        List<Invocation> leads = improviser.leads;
        List<Invocation> drivers =
                leads.stream().filter(bench.feeders::contains).toList();
        long share = share();
        inTurn(leads, SHORT_RUNS_PER_METHOD, share, (lead, turn) -> tryOut(improviser.around(lead)));
        inTurn(
                drivers.stream()
                        .filter(call -> bench.computing.getOrDefault(call.method(), false))
                        .toList(),
                ENDLESS_RUNS_PER_METHOD,
                share / 2,
                (lead, turn) -> tryGrowth(improviser.endless(lead, turn)));
        inTurn(
                drivers,
                ENDLESS_RUNS_PER_METHOD,
                share / 4,
                (lead, turn) -> tryOut(forALifetime(improviser.endless(lead, turn))));
        inTurn(
                survey.functions,
                RUNS_PER_FUNCTION,
                work / GLANCE,
                (function, turn) -> tryOut(new Scenario(
                        Optional.empty(),
                        List.of(new Stretch(
                                List.of(new Move(0, improviser.vary(function))), turn == 0 ? LIFETIME : 1)))));
        return new ClassAudit(coverage(), distinctHarms(), bench.ordinariness.ranges());
    }

    /** Small classes that calculate are few in any jar, and are where filters and controllers live. */
    private long share() {
        if (!bench.computing.containsValue(true) || bench.isValue) {
            return work / GLANCE;
        }
        return bench.calls().count() <= SMALL_CLASS ? 3 * work : work;
    }

    private void inTurn(List<Invocation> calls, int turns, long share, BiConsumer<Invocation, Integer> attempt) {
        BooleanSupplier mayGoOn = bench.allowance(share);
        for (int k = 0; k < turns * calls.size() && mayGoOn.getAsBoolean(); k++) {
            attempt.accept(calls.get(k % calls.size()), k / calls.size());
        }
    }

    private static Scenario forALifetime(Scenario endless) {
        return endless.withoutLast().then(new Stretch(endless.last().moves(), LIFETIME));
    }

    private ClassAudit.Coverage coverage() {
        if (bench.wasLate() || !survey.isComplete) {
            return ClassAudit.Coverage.CUT_SHORT;
        }
        return survey.recipes.isEmpty() && survey.functions.isEmpty()
                ? ClassAudit.Coverage.NOT_BUILT
                : ClassAudit.Coverage.SEARCHED;
    }

    private boolean isWanted(String cause) {
        return attempts.count(cause) < ATTEMPTS;
    }

    private void tryOut(Scenario scenario) {
        examine(scenario, this::isWanted, false).ifPresent(first -> {
            Predicate<String> same = first.cause()::equals;
            attempts.add(first.cause());
            Suspicion small = shrink(first, other -> examine(other, same, false), true);
            examine(small.scenario(), same, true)
                    .filter(found -> !needsSettingUp(found) && !needsBetterParts(found))
                    .ifPresent(this::report);
        });
    }

    private void tryGrowth(Scenario scenario) {
        Function<Scenario, Optional<Suspicion>> examine =
                each -> bench.run(2 * Workbench.RUN_WORK, run -> new GrowthRules(bench, each, run).judge());
        examine.apply(scenario).filter(first -> isWanted(first.cause())).ifPresent(first -> {
            attempts.add(first.cause(), ATTEMPTS / 2);
            Suspicion small = shrink(
                    first,
                    other -> examine.apply(other).filter(found -> found.cause().equals(first.cause())),
                    false);
            report(small);
        });
    }

    private Suspicion shrink(Suspicion first, Function<Scenario, Optional<Suspicion>> examine, boolean shortensLoops) {
        return new Shrinker(bench.ordinariness, first, examine, bench.allowance(work / 3))
                .shrink(survey.recipes.stream().findFirst().map(PublicApi.Recipe::maker), shortensLoops);
    }

    private Optional<Suspicion> examine(Scenario scenario, Predicate<String> isWanted, boolean isThorough) {
        long allowed = Workbench.RUN_WORK * (scenario.calls() > Playback.PLAIN_ROUNDS ? 4 : 1);
        return bench.run(allowed, run -> {
            if (!run.make(scenario.maker())) {
                return Optional.empty();
            }
            NonFiniteRules state = new NonFiniteRules(bench, scenario, run);
            ResultRules results = new ResultRules(bench, scenario, run, isWanted);
            run.watcher = results;
            boolean ended = scenario.stretches().stream().allMatch(run::play);
            return results.found
                    .or(() ->
                            ended && scenario.calls() < LIFETIME ? state.judge(isWanted, isThorough) : Optional.empty())
                    .or(() -> results.misled(allowed));
        });
    }

    /** Whether typical calls do the harm only because a setter wasn't called first, as the class expects. */
    private boolean needsSettingUp(Suspicion found) {
        Scenario scenario = found.scenario();
        List<Move> setters = bench.setters.stream()
                .filter(call -> !call.arguments().isEmpty())
                .map(bench::usually)
                .toList();
        Scenario prepared =
                scenario.with(Stream.concat(Stream.of(new Stretch(setters, 1)), scenario.stretches().stream())
                        .toList());
        return !setters.isEmpty()
                && scenario.calls() <= 2
                && scenario.amounts().stream().allMatch(amount -> bench.ordinariness.oddness(amount) == 0)
                && examine(prepared, found.cause()::equals, false).isEmpty();
    }

    /** An object that was made up for an argument may well be empty. Harm that needs nothing else is put down to that. */
    private boolean needsBetterParts(Suspicion found) {
        Scenario scenario = found.scenario();
        boolean hasParts = scenario.invocations()
                .flatMap(call -> call.arguments().stream())
                .anyMatch(argument -> argument instanceof Shared
                        || (argument instanceof Invocation part
                                && !bench.program.isJdk(part.method().owner())));
        boolean isIndex = found.kind() == Harm.Kind.INDEX;
        boolean isPlain = scenario.amounts().stream()
                        .noneMatch(amount ->
                                (amount.value() == 0 && !amount.parameter().isSetting())
                                        || (isIndex && bench.ordinariness.oddness(amount) >= ArgumentValues.EDGE))
                && scenario.moves().stream().allMatch(move -> move.pause() == bench.ordinariness.usualPause());
        return hasParts
                && isPlain
                && (isIndex
                        || (found.kind() == Harm.Kind.NONFINITE
                                && Idioms.operation(found.site()).endsWith("/")));
    }

    private void report(Suspicion found) {
        int rank = bench.ordinariness.rank(found.scenario()) + found.penalty();
        Harm known = harms.get(found.cause());
        if (rank > MAX_RANK || (known != null && known.rank() <= rank)) {
            return;
        }
        Method method = found.site().method.method;
        Type receiver = Type.getObjectType(
                survey.recipes.isEmpty() ? bench.subject : survey.recipes.get(0).type());
        new Rehearsal(bench, found)
                .demonstration(receiver)
                .ifPresent(demonstration -> harms.put(
                        found.cause(),
                        new Harm(
                                found.kind(),
                                bench.subject,
                                new Subject.Method(method.owner(), method.name(), method.descriptor()),
                                bench.program
                                        .type(method.owner())
                                        .map(node -> node.sourceFile)
                                        .map(file -> Program.packageOf(method.owner()) + file),
                                found.site().line,
                                found.field(),
                                Idioms.operation(found.site()),
                                found.message(),
                                found.cause(),
                                rank,
                                demonstration)));
    }

    /** Operations that spoil one field are one fault to whoever mends it. So are overloads, and the ways to one explosion or bad index. */
    private List<Harm> distinctHarms() {
        Set<Object> seen = new HashSet<>();
        return harms.values().stream()
                .sorted(Harm.MOST_PLAUSIBLE_FIRST)
                .filter(harm -> seen.add(
                        switch (harm.kind()) {
                            case NONFINITE -> harm.field();
                            case WRAP -> List.of(harm.kind(), harm.method().name());
                            case GROWTH, INDEX -> harm.kind();
                        }))
                .toList();
    }
}
