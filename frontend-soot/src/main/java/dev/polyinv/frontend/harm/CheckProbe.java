package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.concrete.DecodedInstruction;
import dev.polyinv.frontend.concrete.Observations;
import dev.polyinv.frontend.concrete.Raised;
import dev.polyinv.frontend.concrete.Taint;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.Operand.Parameter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Learns which arguments the code lets through. It finds a call that is accepted, sees what each argument is compared
 * with, and tries each such threshold and its neighbours. A call that throws was refused.
 */
final class CheckProbe {
    private static final int ATTEMPTS = 30;

    /** An argument that meets more thresholds is the bound of a loop. */
    private static final int MAX_THRESHOLDS = 4;

    private final Workbench bench;
    private final Ordinariness ordinariness;
    private final SplittableRandom random = new SplittableRandom(1);

    CheckProbe(Workbench bench) {
        this.bench = bench;
        ordinariness = bench.ordinariness;
    }

    /**
     * Gives a call with arguments that are accepted, and learns their ranges.
     *
     * @param setting puts the call into a scenario, which it ends
     */
    Optional<Invocation> probe(Invocation call, Function<Invocation, Scenario> setting) {
        Invocation typical = call.map(amount -> amount.with(ordinariness.of(amount).typical));
        Optional<Invocation> accepted = Optional.empty();
        for (int attempt = 0; accepted.isEmpty() && attempt < (call.amounts().isEmpty() ? 1 : ATTEMPTS); attempt++) {
            Invocation tried = attempt == 0
                    ? typical
                    : typical.map(amount -> random.nextBoolean() ? amount : amount.with(guess(amount, call)));
            Optional<Boolean> outcome = accepts(setting.apply(tried));
            if (outcome.isEmpty() && attempt >= 2) {
                break;
            }
            accepted = outcome.filter(Boolean::booleanValue).map(yes -> tried);
        }
        return accepted.map(found -> learn(plainest(found, setting), setting));
    }

    /** A value of the role, or one near a number that the method mentions. */
    private double guess(Amount amount, Invocation call) {
        ArgumentValues values = ordinariness.of(amount);
        double[] mentioned = call.method()
                .instructions()
                .flatMap(node -> DecodedInstruction.constant(node).stream())
                .mapToDouble(constant -> values.held(constant.doubleValue()))
                .filter(values::fits)
                .toArray();
        return values.role == Role.SWITCH || values.isProbed || mentioned.length == 0 || random.nextInt(3) > 0
                ? values.draw(random)
                : values.held(
                        (mentioned[random.nextInt(mentioned.length)] + mentioned[random.nextInt(mentioned.length)])
                                / 2);
    }

    /** With the least odd value for each argument in turn. */
    private Invocation plainest(Invocation call, Function<Invocation, Scenario> setting) {
        Invocation best = call;
        for (Amount amount : new LinkedHashSet<>(call.amounts())) {
            Invocation from = best;
            best = ordinariness.of(amount).choices().stream()
                    .filter(choice -> choice.oddness() < ordinariness.oddness(amount)
                            || (amount.value() == 0
                                    && choice.oddness() == ordinariness.oddness(amount)
                                    && choice.oddness() > 0))
                    .sorted(Comparator.comparingInt(Role.Choice::oddness))
                    .map(choice -> with(from, amount.parameter(), choice.value()))
                    .filter(other -> accepts(setting.apply(other)).orElse(false))
                    .findFirst()
                    .orElse(from);
        }
        return best;
    }

    private static Invocation with(Invocation call, Parameter parameter, double value) {
        return call.map(amount -> amount.parameter().equals(parameter) ? amount.with(value) : amount);
    }

    /** A negative remainder may spoil every call on a fresh object, and is never meant as a refusal. */
    private Optional<Boolean> accepts(Scenario scenario) {
        return bench.run(
                Workbench.RUN_WORK,
                run -> Optional.of(run.play(scenario)
                        && (run.refusals == 0
                                || run.badIndex
                                        .filter(Raised.BadIndex::isRemainder)
                                        .isPresent())));
    }

    /** A bad index is no check: it may be the very fault. */
    private boolean passesChecks(Scenario scenario) {
        return bench.run(
                        Workbench.RUN_WORK,
                        run -> Optional.of(run.play(scenario) && (run.refusals == 0 || run.badIndex.isPresent())))
                .orElse(true);
    }

    private Invocation learn(Invocation call, Function<Invocation, Scenario> setting) {
        List<Observations.Guard> guards = new ArrayList<>();
        bench.run(Workbench.RUN_WORK, run -> {
            run.seen.guards = guards;
            return Optional.of(run.play(setting.apply(call)));
        });
        for (Amount amount : call.amounts()) {
            ArgumentValues values = ordinariness.of(amount);
            if (!values.isProbed) {
                values.isProbed = true;
                values.settleOn(amount.value());
                if (values.role != Role.SWITCH) {
                    narrow(
                            values,
                            thresholds(guards, values),
                            value -> passesChecks(setting.apply(with(call, amount.parameter(), value))));
                }
            }
        }
        return call;
    }

    private static Set<Double> thresholds(List<Observations.Guard> guards, ArgumentValues values) {
        Set<Double> found = new TreeSet<>();
        for (Observations.Guard guard : guards) {
            boolean isLeft = values.taint.equals(guard.ofLeft());
            if (isLeft != values.taint.equals(guard.ofRight())) {
                found.add(values.held(isLeft ? guard.right() : guard.left()));
                Taint other = isLeft ? guard.ofRight() : guard.ofLeft();
                values.isRelative |= other != null;
                values.isPaired |= Taint.isFed(other);
            }
        }
        found.removeIf(value -> !values.fits(value) || (value != 0 && Math.abs(value) < Float.MIN_NORMAL));
        return found.size() > MAX_THRESHOLDS ? Set.of() : found;
    }

    /** A check may be of the size of an argument, or hidden in other code, so negatives and zero are tried too. */
    private static void narrow(ArgumentValues values, Set<Double> thresholds, Predicate<Double> accepts) {
        Set<Double> candidates = new TreeSet<>(thresholds);
        thresholds.forEach(value -> candidates.add(0 - value));
        candidates.add(0.0);
        for (double threshold : candidates.stream()
                .sorted(Comparator.comparingDouble(value -> Math.abs(value - values.typical)))
                .toList()) {
            boolean passes = values.isWithin(threshold) && accepts.test(threshold);
            if (threshold <= values.typical && threshold > values.low && !accepts.test(values.beside(threshold, -1))) {
                double end = passes ? threshold : values.beside(threshold, 1);
                values.low = accepts.test(end) ? end : values.low;
            }
            if (threshold >= values.typical && threshold < values.high && !accepts.test(values.beside(threshold, 1))) {
                double end = passes ? threshold : values.beside(threshold, -1);
                values.high = accepts.test(end) ? end : values.high;
            }
            if (passes && thresholds.contains(threshold)) {
                values.noteTested(threshold);
            }
        }
        values.complete();
    }
}
