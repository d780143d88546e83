package dev.polyinv.frontend.harm;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.frontend.concrete.Datum;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.Operand.Now;
import dev.polyinv.frontend.harm.PublicApi.Recipe;
import dev.polyinv.frontend.harm.Scenario.Move;
import dev.polyinv.frontend.harm.Scenario.Stretch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.objectweb.asm.Type;

/** Finds the ways to make the object that work, and tries each method once, to see what it takes and what it does. */
final class CallSurvey {
    private static final int MAX_RECIPES = 5;

    private final Workbench bench;
    private final PublicApi api;
    private final CheckProbe probe;
    private final BooleanSupplier mayGoOn;
    final List<Recipe> recipes = new ArrayList<>();

    /** The subject's static methods that compute a number. */
    final List<Invocation> functions = new ArrayList<>();

    boolean isComplete = true;

    CallSurvey(Workbench bench, long work) {
        this.bench = bench;
        mayGoOn = bench.allowance(work);
        probe = new CheckProbe(bench);
        api = new PublicApi(
                bench.program,
                bench.ordinariness,
                bench.subject,
                operand -> goesOn()
                        && bench.run(Workbench.RUN_WORK, run -> Optional.of(run.make(Optional.of(operand))))
                                .orElse(false));
    }

    private boolean goesOn() {
        isComplete &= mayGoOn.getAsBoolean();
        return isComplete;
    }

    void run() {
        for (Recipe recipe : api.recipes()) {
            if (recipes.size() < MAX_RECIPES
                    && goesOn()
                    && (recipes.isEmpty() || recipes.get(0).type().equals(recipe.type()))) {
                settle(recipe).ifPresent(recipes::add);
            }
        }
        if (!recipes.isEmpty()) {
            List<Invocation> refused = new ArrayList<>();
            for (Invocation call : api.calls(recipes.get(0).type())) {
                if (goesOn() && !survey(call, List.of())) {
                    refused.add(call);
                }
            }
            // Some calls are in order only once the object has been fed.
            List<Move> feeding =
                    bench.feeders.stream().limit(1).map(bench::usually).toList();
            refused.stream().filter(call -> !feeding.isEmpty() && goesOn()).forEach(call -> survey(call, feeding));
        }
        for (Invocation function : api.functions()) {
            if (goesOn()) {
                probe.probe(function, call -> new Scenario(Optional.empty(), List.of(Stretch.once(new Move(0, call)))))
                        .ifPresent(functions::add);
            }
        }
    }

    private static Scenario making(Invocation maker) {
        return new Scenario(Optional.of(maker), List.of());
    }

    static Invocation with(Invocation maker, Invocation option) {
        return maker.on(option.on(maker.receiver().orElseThrow()));
    }

    /** A builder that refuses its defaults gets all of its options. */
    private Optional<Recipe> settle(Recipe recipe) {
        return probe.probe(recipe.maker(), CallSurvey::making)
                .or(() -> recipe.options().isEmpty()
                        ? Optional.empty()
                        : probe.probe(
                                recipe.options().stream().reduce(recipe.maker(), CallSurvey::with), CallSurvey::making))
                .filter(maker -> bench.run(
                                Workbench.RUN_WORK,
                                run -> Optional.of(run.make(Optional.of(maker))
                                        && run.object != null
                                        && run.object.type.name.equals(bench.subject)))
                        .orElse(false))
                .map(maker -> new Recipe(
                        maker,
                        recipe.type(),
                        recipe.options().stream()
                                .filter(option -> !option.amounts().isEmpty() && goesOn())
                                .flatMap(option -> probe.probe(option, tried -> making(with(maker, tried))).stream())
                                .toList()));
    }

    /** False if no call of the method is accepted. */
    @CanIgnoreReturnValue
    private boolean survey(Invocation template, List<Move> before) {
        Scenario start = making(recipes.get(0).maker()).then(new Stretch(before, 2));
        Optional<Invocation> accepted = probe.probe(template, call -> start.then(Stretch.once(bench.usually(call))));
        accepted.ifPresent(call ->
                bench.run(Workbench.RUN_WORK, run -> Optional.of(run.play(start) && classify(run, call))));
        return accepted.isPresent();
    }

    /** A second call, some time later and with other values, shows what the first one leaves out. */
    private boolean classify(Playback run, Invocation call) {
        long writes = run.seen.writes;
        long operations = run.seen.operations;
        long calculations = run.seen.calculations;
        Invocation other = call.map(amount -> amount.with(bench.ordinariness.of(amount).choices().stream()
                .filter(choice -> choice.oddness() == 1 && choice.value() > amount.value())
                .mapToDouble(Role.Choice::value)
                .findFirst()
                .orElse(amount.value())));
        boolean ended = run.play(new Stretch(List.of(new Move(0, call), new Move(Ordinariness.LONG_PAUSE, other)), 2));
        Invocation timed = call.map(amount -> isTimestamp(amount, run)
                ? new Now(
                        amount.type(), Role.unit(bench.ordinariness.of(amount).name, amount.type()), amount.parameter())
                : amount);
        bench.ordinariness.hasClock |= run.surroundings.usedTime() || !timed.equals(call);
        boolean calculates = run.seen.calculations > calculations;
        boolean computes = calculates || run.seen.operations > operations;
        if (computes) {
            bench.computing.put(call.method(), calculates);
        }
        Type result = call.method().returnType();
        if (Idioms.isSetter(call.method())) {
            bench.setters.add(timed);
        } else if (run.seen.writes > writes || result.getSort() == Type.VOID) {
            bench.feeders.add(timed);
        } else if (result.getSort() < Type.ARRAY || computes || ResultRules.BOXES.contains(result.getInternalName())) {
            bench.readers.add(timed);
        }
        return ended;
    }

    /** A time from which the code subtracts the previous one. */
    private boolean isTimestamp(Amount amount, Playback run) {
        ArgumentValues values = bench.ordinariness.of(amount);
        return run.seen.differenced.contains(amount.parameter())
                && amount.type().getSize() == 2
                && (values.role == Role.TIME_STEP
                        || (values.role == Role.DURATION
                                && !values.name.matches("(?i).*(rtt|latency|delay|duration|elapsed|interval).*"))
                        || values.name.matches("ts?|when|at")
                        || (values.name.matches("arg\\d+") && !Datum.isReal(amount.type())));
    }
}
