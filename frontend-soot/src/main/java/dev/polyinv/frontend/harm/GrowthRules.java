package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.concrete.Abandoned;
import dev.polyinv.frontend.concrete.Datum;
import dev.polyinv.frontend.concrete.DecodedInstruction;
import dev.polyinv.frontend.concrete.Observations.Guard;
import dev.polyinv.frontend.concrete.Surroundings;
import dev.polyinv.frontend.concrete.Taint;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Scenario.Move;
import dev.polyinv.frontend.harm.Scenario.Stretch;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.objectweb.asm.Type;

/**
 * Repeats a scenario's last stretch, doubling its length, and looks for state that grows without end. That is state
 * that explodes, or a sum that nothing limits and that does more than keep a total.
 */
final class GrowthRules {
    private static final Pattern INTEGRATOR =
            Pattern.compile("(?i).*(integr|iterm|i_term|err\\w*(sum|acc|total)|(sum|acc|total)\\w*err).*");
    private static final Pattern TOTAL = Pattern.compile(
            "(?i).*(total|sum|balance|credit|score|distance|time|elapsed|clock|count|millis|nanos|seconds).*");

    private static final int FIRST_ROUNDS = 32;
    private static final int LONGEST_ARRAY = 8;

    /** Looks at the state within each doubling, so that an oscillation shows its envelope. */
    private static final int LOOKS = 8;

    /** Sums are judged after this many rounds, and what grows as a polynomial is let go after twice as many. */
    private static final int SETTLED = 1024;

    /** The rounds over which the pace of a sum is taken. */
    private static final int STRIDE = 500;

    /** Two strides that differ by a greater share show a leak. A float's rounding needs more room. */
    private static final double EVENNESS = 1e-6;

    private static final double FLOAT_EVENNESS = 2e-4;
    private static final double ROUGHLY = 0.1;
    private static final int MAX_TESTS = 5;

    /** A whole setting of unknown meaning may be a percentage or a key, and no more. */
    private static final int MODEST_COUNT = 100;

    private static final double STILL = 1.02;
    private static final double FLAT = 1.001;

    /** A sum of sums grows by less than this while the rounds double. */
    private static final double POLYNOMIAL = 80;

    /** No ordinary input takes a stable system here. */
    private static final double EXPLODED = 1e15;

    /** A run whose growth quickens may take this much, since a pole just outside the circle is slow to show. */
    static final long LONG_WORK = 12_000_000;

    private final Workbench bench;
    private final Scenario scenario;
    private final Playback run;
    private final List<Move> moves;
    private long round;

    GrowthRules(Workbench bench, Scenario scenario, Playback run) {
        this.bench = bench;
        this.scenario = scenario.withoutLast();
        this.run = run;
        moves = scenario.last().moves();
    }

    /** A gain above 1 that nothing checks asks for growth, and so does scaling. */
    static boolean isUnderBoundedInput(Workbench bench, Scenario scenario) {
        return scenario.maker().isPresent()
                && !bench.isValue
                && scenario.methods().stream().noneMatch(Idioms::isAlgebra)
                && scenario.amounts().stream().allMatch(amount -> isModest(amount, bench.ordinariness.of(amount)));
    }

    static boolean isModest(Amount amount, ArgumentValues values) {
        int oddness = values.oddness(amount.value());
        if (values.isVouchedFor(amount.value()) || oddness == 0) {
            return true;
        }
        return oddness <= ArgumentValues.EDGE
                && (amount.parameter().isSetting()
                        ? values.role != Role.COUNT || amount.value() <= MODEST_COUNT
                        : !Datum.isReal(amount.type()) || Math.abs(amount.value()) <= 1);
    }

    private Scenario played() {
        return scenario.then(new Stretch(moves, round));
    }

    private void advance(long rounds) {
        if (!run.rounds(moves, round, round + rounds) || run.refusals > 0) {
            throw new Abandoned("a call is refused");
        }
        round += rounds;
    }

    Optional<Suspicion> judge() {
        if (!run.play(scenario) || !isUnderBoundedInput(bench, scenario.then(new Stretch(moves, 1)))) {
            return Optional.empty();
        }
        advance(FIRST_ROUNDS);
        Map<String, Double> before = envelope();
        double lastRatio = 1;
        boolean isExtended = false;
        while (true) {
            Map<String, Double> after = envelope();
            double ratio = 1;
            boolean sumsMove = false;
            for (StateCell cell : cells()) {
                double size = after.getOrDefault(cell.path(), 0.0);
                double earlier = before.getOrDefault(cell.path(), 0.0);
                double growth = earlier > 0 ? size / earlier : 1;
                Optional<Suspicion> found = Optional.empty();
                if (Datum.isReal(cell.type()) && size > EXPLODED && growth > POLYNOMIAL) {
                    found = explosion(cell);
                } else if (round == SETTLED && Math.abs(growth - 2) < 0.2) {
                    found = sum(cell);
                }
                if (found.isPresent()) {
                    return found;
                }
                sumsMove |= growth > STILL && Taint.isFed(cell.value().ref());
                ratio = Datum.isReal(cell.type()) ? Math.max(ratio, growth) : ratio;
            }
            boolean isSteady = ratio < STILL || Math.abs(ratio / lastRatio - 1) < STILL - 1;
            if (run.seen.nonFiniteWrites > 0
                    || (isSteady && round >= 2 * SETTLED)
                    || (Math.max(ratio, lastRatio) < FLAT && round >= SETTLED / 2 && !sumsMove)) {
                return Optional.empty();
            } else if (ratio > STILL * lastRatio && round >= SETTLED && !isExtended) {
                isExtended = true;
                run.evaluator.allow(LONG_WORK);
            }
            after.forEach((path, size) -> before.merge(path, size, Math::max));
            lastRatio = ratio;
        }
    }

    private List<StateCell> cells() {
        return run.cells(
                LONGEST_ARRAY, cell -> cell.isReadable() && cell.value().bits() != 0);
    }

    /** Doubles the rounds, and gives the greatest size of each cell in the new half. It stops early at an explosion. */
    private Map<String, Double> envelope() {
        Map<String, Double> sizes = new HashMap<>();
        long step = round / LOOKS;
        for (int look = 0; look < LOOKS; look++) {
            advance(step);
            cells().forEach(cell -> sizes.merge(
                    cell.path(),
                    Double.isNaN(cell.number()) && cell.value().ref() instanceof Taint.NonFinite
                            ? Double.POSITIVE_INFINITY
                            : Math.abs(cell.number()),
                    Math::max));
        }
        return sizes;
    }

    /** Plays a round, and gives the instruction that writes the cell. */
    private Optional<DecodedInstruction> writer(StateCell cell) {
        cell.watch(run.seen);
        advance(1);
        return Optional.ofNullable(run.seen.watchedWrite);
    }

    private Optional<Suspicion> explosion(StateCell cell) {
        if (cell.value().ref() instanceof Taint.NonFinite origin
                && Math.max(Math.abs(origin.left()), Math.abs(origin.right())) < EXPLODED) {
            return Optional.empty();
        }
        return writer(cell)
                .map(site -> new Suspicion(
                        Harm.Kind.GROWTH,
                        site,
                        cell.owner().name(),
                        "`" + cell.path() + "` grows exponentially, past " + Idioms.figure(EXPLODED / 1000) + " within "
                                + played().calls() + " calls",
                        played(),
                        List.of(),
                        new Symptom.BadState(cell.path(), false, EXPLODED / 1000),
                        0));
    }

    /** A sum matters if it swamps an input that it is added to, as a wound-up integrator does, or is an angle in a float. */
    private Optional<Suspicion> sum(StateCell cell) {
        if ((cell.field() == null && cell.index() > 0)
                || (!Datum.isReal(cell.type()) && !Taint.isFed(cell.value().ref()))) {
            return Optional.empty();
        }
        return bench.runAfresh(new Surroundings(0, 0), Workbench.RUN_WORK * 4, again -> {
            GrowthRules other = new GrowthRules(bench, played(), again);
            return again.play(scenario) ? other.sum(cell.path(), cell.type()) : Optional.empty();
        });
    }

    private Optional<StateCell> at(String path) {
        return cells().stream().filter(cell -> cell.path().equals(path)).findFirst();
    }

    private double valueAt(String path) {
        return at(path).map(StateCell::number).orElse(0.0);
    }

    private List<Guard> guardsOfARound() {
        List<Guard> guards = new ArrayList<>();
        run.seen.guards = guards;
        advance(1);
        run.seen.guards = null;
        return guards;
    }

    /** How far a cell moves in some rounds if it moves evenly, or else 0, and how many such strides a test is from turning. */
    private record Pace(double stride, double untilATestTurns) {}

    private Pace pace(String path, double tolerance) {
        List<Guard> earlier = guardsOfARound();
        double first = valueAt(path);
        advance(STRIDE - 1);
        List<Guard> later = guardsOfARound();
        double second = valueAt(path);
        advance(STRIDE);
        double stride = second - first;
        return new Pace(
                Math.abs(valueAt(path) - second - stride) > tolerance * Math.abs(stride) ? 0 : stride,
                FastForward.untilATestTurns(earlier, later));
    }

    /** The cell is moved well past each test that it heads for. One that clamps only the output leaves its pace as it was. */
    private boolean isUnlimited(String path, Pace first) {
        Pace pace = first;
        for (int test = 0; test < MAX_TESTS && Math.abs(pace.stride / first.stride - 1) < ROUGHLY; test++) {
            StateCell cell = at(path).orElse(null);
            if (cell == null || pace.untilATestTurns > EXPLODED) {
                return cell != null;
            }
            double beyond = cell.number() + 3 * (pace.untilATestTurns + 1) * pace.stride;
            cell.holder()
                    .set(
                            cell.index(),
                            Datum.isReal(cell.type())
                                    ? Datum.real(beyond, cell.value().taint())
                                    : new Datum((long) beyond, cell.value().taint()));
            pace = pace(path, ROUGHLY);
        }
        return false;
    }

    private Optional<Suspicion> sum(String path, Type type) {
        advance(STRIDE);
        Pace pace = pace(path, type.getSort() == Type.FLOAT ? FLOAT_EVENNESS : EVENNESS);
        Scenario calls = played();
        double reached = valueAt(path);
        StateCell cell = pace.stride != 0 && isUnlimited(path, pace) ? at(path).orElse(null) : null;
        if (cell == null) {
            return Optional.empty();
        }
        boolean isOfSignal =
                cell.value().ref() instanceof Taint.Passed passed && passed.weight() == Taint.Passed.SIGNAL;
        cell.holder().set(cell.index(), new Datum(cell.value().bits(), new Taint.Grown(0)));
        Optional<DecodedInstruction> site = writer(cell);
        int ownSums = at(path).map(now -> now.value().ref() instanceof Taint.Grown grown ? grown.sums() : 0)
                .orElse(0);
        String name = cell.owner().name();
        boolean windsUp = isOfSignal
                && !Idioms.isCoordinate(cell.owner())
                && (INTEGRATOR.matcher(name).matches()
                        || (run.seen.mostSums > ownSums
                                && moves.stream()
                                                .map(move -> move.call().method())
                                                .distinct()
                                                .count()
                                        == 1
                                && !TOTAL.matcher(name).matches()));
        boolean losesPhase = run.seen.isGrownAnAngle
                && !isOfSignal
                && (cell.type().getSort() == Type.FLOAT || name.matches("(?i).*phase.*"));
        String grows = "`" + path + "` moves by "
                + Idioms.figure(new BigDecimal(pace.stride / STRIDE)
                        .round(new MathContext(3))
                        .doubleValue()) + " each time and nothing limits it, so ";
        return site.filter(each -> windsUp || losesPhase)
                .map(each -> new Suspicion(
                        Harm.Kind.GROWTH,
                        each,
                        name,
                        grows
                                + (windsUp
                                        ? "it winds up until it swamps the input"
                                        : "the angle that it gives loses its digits"),
                        calls,
                        List.of(),
                        new Symptom.BadState(path, false, Math.abs(reached) / 2),
                        windsUp ? 2 : 3));
    }
}
