package dev.polyinv.frontend.harm;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.concrete.Datum;
import dev.polyinv.frontend.concrete.DecodedInstruction;
import dev.polyinv.frontend.concrete.Taint;
import dev.polyinv.frontend.concrete.Taint.NonFinite;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.Parameter;
import dev.polyinv.frontend.harm.Scenario.Move;
import dev.polyinv.frontend.harm.Scenario.Stretch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Decides whether NaN or an infinity that a run has left in the state lasts, and is news. */
final class NonFiniteRules {
    /** An operand beyond this has come from growth, and the operation that overflows is only the last straw. */
    private static final double HUGE = 1e18;

    private static final int LONGEST_ARRAY = 1 << 10;
    private static final int MAX_HEALERS = 6;
    private static final int SHORT_CURE = 12;

    /** Rounds of ordinary calls that flush most windows. */
    private static final int LONG_CURE = 1200;

    private static final long CURE_WORK = 400_000;

    /** Rounds of ordinary calls that a test makes, to show that the harm stays. */
    private static final int SHOWN_ROUNDS = 10;

    private final Workbench bench;
    private final Ordinariness ordinariness;
    private final Scenario scenario;
    private final Playback run;
    private final Set<String> bornWith = new HashSet<>();

    /** For a run that has just made its object. */
    NonFiniteRules(Workbench bench, Scenario scenario, Playback run) {
        this.bench = bench;
        this.scenario = scenario;
        this.run = run;
        ordinariness = bench.ordinariness;
        bornWith.addAll(spoilt().stream().map(StateCell::path).toList());
    }

    private List<StateCell> spoilt() {
        return run.seen.nonFiniteWrites == 0
                ? List.of()
                : run.cells(
                        LONGEST_ARRAY,
                        cell -> cell.value().ref() instanceof NonFinite
                                && (bornWith.isEmpty() || !bornWith.contains(cell.path())));
    }

    private static NonFinite origin(StateCell cell) {
        return (NonFinite) requireNonNull(cell.value().ref());
    }

    private static Harm.Kind kind(NonFinite origin) {
        return Math.max(Math.abs(origin.left()), Math.abs(origin.right())) > HUGE
                ? Harm.Kind.GROWTH
                : Harm.Kind.NONFINITE;
    }

    /** For the run once it has played the scenario. */
    Optional<Suspicion> judge(Predicate<String> isWanted, boolean isThorough) {
        Set<DecodedInstruction> sites = new HashSet<>();
        Set<DecodedInstruction> judged = new HashSet<>();
        Set<Object> first = Collections.newSetFromMap(new IdentityHashMap<>());
        for (StateCell cell : spoilt()) {
            NonFinite origin = origin(cell);
            first.add(origin);
            if (judged.add(origin.site())
                    && isWanted.test(Suspicion.cause(kind(origin), origin.site()))
                    && isNews(origin)) {
                sites.add(origin.site());
            }
        }
        if (sites.isEmpty()) {
            return Optional.empty();
        }
        run.watcher = Playback.Watcher.NONE;
        List<Move> usual = bench.calls()
                .filter(call -> scenario.methods().contains(call.method()))
                .map(bench::usually)
                .toList();
        cure(usual, isThorough ? LONG_CURE : SHORT_CURE, sites);
        if (sites.isEmpty()) {
            return Optional.empty();
        }
        // What each call computes anew, such as the mean of nothing, lasts only by a setting that the checks allow.
        boolean isAllowed = scenario.amounts().stream()
                .anyMatch(amount -> amount.parameter().isSetting()
                        && ordinariness.oddness(amount) > 1
                        && ordinariness.isVouchedFor(amount));
        return spoilt().stream()
                .filter(cell -> sites.contains(origin(cell).site()) && (isAllowed || first.contains(origin(cell))))
                .min(Comparator.comparing(
                                (StateCell cell) -> !Double.isNaN(cell.value().real()))
                        .thenComparing(cell -> !cell.isReadable()))
                .flatMap(cell -> describe(
                        cell,
                        usual.stream()
                                .filter(move -> !Idioms.isSetter(move.call().method()))
                                .toList()));
    }

    /** Ordinary calls of the scenario's methods and of the others that feed the object, with values that vary. A site whose harm is gone at any point is struck off. */
    private void cure(List<Move> usual, int rounds, Set<DecodedInstruction> sites) {
        List<Move> feeding = Stream.concat(
                        bench.feeders.stream()
                                .filter(call -> !call.amounts().isEmpty()
                                        && !scenario.methods().contains(call.method()))
                                .map(bench::usually)
                                .limit(MAX_HEALERS),
                        usual.stream()
                                .filter(move -> !Idioms.isSetter(move.call().method())))
                .toList();
        List<Move> varied = new ArrayList<>(feeding);
        for (int k = 1; k <= 2; k++) {
            int nth = k;
            int[] position = {0};
            feeding.forEach(move -> varied.add(new Move(
                    nth == 2 && ordinariness.hasClock ? Ordinariness.LONG_PAUSE : move.pause(),
                    move.call().map(amount -> plain(amount, nth + position[0]++)))));
        }
        long end = run.evaluator.spent() + CURE_WORK;
        run.evaluator.allow(4 * CURE_WORK);
        Predicate<List<Move>> lastsThrough = moves -> {
            run.refusals = 0;
            run.play(new Stretch(moves, 1));
            sites.retainAll(spoilt().stream().map(cell -> origin(cell).site()).toList());
            return !sites.isEmpty();
        };
        if (lastsThrough.test(usual) && varied.stream().map(List::of).allMatch(lastsThrough)) {
            for (int round = 0; round < rounds && run.evaluator.spent() < end; round += 3) {
                run.refusals = 0;
                run.play(new Stretch(varied, 1));
            }
            sites.retainAll(spoilt().stream().map(cell -> origin(cell).site()).toList());
        }
    }

    private Amount plain(Amount amount, int nth) {
        List<Role.Choice> plain = ordinariness.of(amount).choices().stream()
                .filter(choice -> choice.oddness() <= 1 && choice.value() > 0)
                .toList();
        return plain.isEmpty() || amount.parameter().isSetting()
                ? amount
                : amount.with(plain.get(nth % plain.size()).value());
    }

    private boolean isNews(NonFinite origin) {
        if (kind(origin) == Harm.Kind.GROWTH) {
            return GrowthRules.isUnderBoundedInput(bench, scenario);
        } else if (run.object == null
                || bench.isValue
                || scenario.methods().stream().anyMatch(Idioms::isAlgebra)) {
            return false;
        }
        boolean isDomain = origin.site().node instanceof MethodInsnNode
                && origin.left() < 0
                && !Idioms.operation(origin.site()).matches(".*(asin|acos)");
        boolean isPassed = origin.ofRight() instanceof Taint.Passed passed && passed.isIntact();
        // Something in no time, or a total of no items, is nonsense. Nothing in no time is an idle moment.
        if (isCallersZero(origin) && origin.left() != 0 && Taint.isFed(origin.ofLeft())) {
            return false;
        }
        // A negative that nothing checks is as much the caller's mistake as an argument of asin that is far past 1.
        return scenario.amounts().stream()
                .noneMatch(amount -> !ordinariness.isVouchedFor(amount)
                        && ((amount.value() < 0 && isDomain)
                                || (isPassed
                                        && origin.right() != 0
                                        && Math.abs(amount.value()) > 1
                                        && Idioms.operation(origin.site()).matches(".*(asin|acos)"))));
    }

    /** Whether the divisor is a zero that the caller passed, and that no check has let through. */
    private boolean isCallersZero(NonFinite origin) {
        return origin.right() == 0
                && origin.ofRight() instanceof Taint.Passed passed
                && passed.isIntact()
                && !ordinariness.of((Parameter) passed.source()).isVouchedFor(0);
    }

    /** The cell must be written by later calls, or else show in a getter. */
    private Optional<Suspicion> describe(StateCell cell, List<Move> feeding) {
        NonFinite origin = origin(cell);
        cell.watch(run.seen);
        run.refusals = 0;
        boolean goesOn = run.play(new Stretch(feeding, 2)) && run.refusals == 0;
        boolean isAlive = run.seen.watchedWrite != null
                || spoilt().stream()
                        .anyMatch(now -> !now.holder().equals(cell.holder())
                                && now.path().equals(cell.path()));
        List<Stretch> sequel = goesOn ? List.of(new Stretch(feeding, SHOWN_ROUNDS)) : List.of();
        double value = cell.type().getSort() == Type.INT
                ? Float.intBitsToFloat((int) cell.value().bits())
                : cell.value().real();
        Optional<Move> getter = bench.calls()
                .filter(call -> Datum.isReal(call.method().returnType())
                        && (call.arguments().isEmpty() || scenario.methods().contains(call.method()))
                        && !Idioms.isSetter(call.method()))
                .sorted(Comparator.comparing(bench.feeders::contains))
                .map(bench::usually)
                .filter(move -> run.play(Stretch.once(move))
                        && run.result != null
                        && run.result.ref() instanceof NonFinite shown
                        && shown.site().equals(origin.site()))
                .findFirst();
        if (getter.isEmpty() && !(isAlive && cell.isReadable() && cell.type().getSort() != Type.INT)) {
            return Optional.empty();
        }
        String applied = Idioms.applied(origin.site(), origin.left(), origin.right());
        String becomes = Double.isNaN(value) ? "NaN" : "infinite";

        return Optional.of(new Suspicion(
                kind(origin),
                origin.site(),
                cell.owner().name(),
                kind(origin) == Harm.Kind.GROWTH
                        ? "`" + cell.path() + "` grows until it is " + becomes + ", and it stays so"
                        : applied + " makes `" + cell.path() + "` " + becomes + ", and ordinary calls leave it so",
                scenario,
                Stream.concat(sequel.stream(), getter.map(Stretch::once).stream())
                        .toList(),
                getter.isPresent()
                        ? new Symptom.BadResult(-Double.MAX_VALUE, Double.MAX_VALUE)
                        : new Symptom.BadState(cell.path(), !Datum.isReal(cell.type()), Double.MAX_VALUE),
                (isCallersZero(origin) ? 1 : 0)
                        + (isAlive ? 0 : 2)
                        + (cell.owner().has(Opcodes.ACC_PUBLIC) ? 2 : 0)));
    }
}
