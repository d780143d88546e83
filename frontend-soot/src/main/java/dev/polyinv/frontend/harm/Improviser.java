package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.concrete.Taint;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.PublicApi.Recipe;
import dev.polyinv.frontend.harm.Scenario.Move;
import dev.polyinv.frontend.harm.Scenario.Stretch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Makes up scenarios that depart from typical use in a few ways each. The draws are seeded. */
final class Improviser {
    /** With so few feeders, each is worth trying, also one that computed nothing at first. */
    private static final int FEW = 3;

    /** Calls in a row with the same arguments, and with different ones. */
    private static final int HOLD = 150;

    private static final int NOISE = 24;

    private final Workbench bench;
    private final Ordinariness ordinariness;
    private final List<Recipe> recipes;
    private final List<Scenario> extremes;
    private final SplittableRandom random = new SplittableRandom(2);

    /** The calls around which a scenario is built. */
    final List<Invocation> leads;

    Improviser(Workbench bench, List<Recipe> recipes) {
        this.bench = bench;
        this.recipes = recipes;
        ordinariness = bench.ordinariness;
        leads = bench.calls()
                .filter(call -> bench.computing.containsKey(call.method())
                        || (bench.feeders.size() <= FEW && bench.feeders.contains(call)))
                .toList();
        extremes = extremes();
    }

    private <T> T any(List<T> options) {
        return options.get(random.nextInt(options.size()));
    }

    private boolean chance(int oneIn) {
        return random.nextInt(oneIn) == 0;
    }

    /** With one argument changed, or with each, or with all the same. */
    Invocation vary(Invocation call) {
        List<Amount> amounts = call.amounts();
        if (amounts.isEmpty()) {
            return call;
        }
        Amount chosen = any(amounts);
        double value = chance(4) && ordinariness.of(chosen).oddness(0) < ArgumentValues.ABSURD
                ? 0
                : ordinariness.of(chosen).draw(random);
        int style = random.nextInt(5);
        return call.map(amount -> {
            ArgumentValues values = ordinariness.of(amount);
            if (style >= 3) {
                return chance(4) ? amount : amount.with(values.draw(random));
            }
            return amount.parameter().equals(chosen.parameter())
                            || (style == 2 && values.oddness(value) < ArgumentValues.ABSURD)
                    ? amount.with(value)
                    : amount;
        });
    }

    private Move move(Invocation call) {
        return new Move(
                ordinariness.hasClock && chance(2)
                        ? any(Ordinariness.PAUSES.keySet().asList())
                        : ordinariness.usualPause(),
                chance(5) ? call : vary(call));
    }

    /** An object with up to a few settings that aren't typical. */
    Scenario start() {
        Recipe recipe = any(recipes);
        Invocation maker = chance(3) ? recipe.maker() : vary(recipe.maker());
        while (!recipe.options().isEmpty() && chance(2)) {
            maker = CallSurvey.with(maker, vary(any(recipe.options())));
        }
        Scenario scenario = new Scenario(Optional.of(maker), List.of());
        List<Invocation> setters = bench.setters;
        while (!setters.isEmpty() && chance(2)) {
            scenario = scenario.then(Stretch.once(bench.usually(vary(any(setters)))));
        }
        return scenario;
    }

    Scenario around(Invocation lead) {
        List<Invocation> all = bench.calls().toList();
        Invocation feeder =
                bench.feeders.isEmpty() || (!bench.readers.contains(lead) && !chance(3)) ? lead : any(bench.feeders);
        Scenario scenario = start();
        int style = random.nextInt(8);
        for (int k = random.nextInt(style < 4 ? 6 : 3); k > 0; k--) {
            scenario = scenario.then(Stretch.once(move(chance(3) ? any(all) : chance(2) ? feeder : lead)));
        }
        Move held = move(feeder);
        List<Move> round = switch (style) {
            case 6 -> List.of(held, move(feeder));
            case 7 -> Stream.generate(() -> move(feeder)).limit(NOISE).toList();
            default -> List.of(held);
        };
        if (!feeder.equals(lead) && chance(2)) {
            round = Stream.concat(round.stream(), Stream.of(move(lead))).toList();
        }
        scenario = scenario.then(new Stretch(
                round, style < 4 ? style : Math.max(1, (chance(8) ? 16 * HOLD : HOLD) / round.size())));
        scenario = scenario.then(new Stretch(List.of(move(lead)), chance(8) ? HOLD : 1));
        return bench.readers.isEmpty() ? scenario : scenario.then(Stretch.once(move(any(bench.readers))));
    }

    /** Objects with one setting each at the least or the greatest of its ordinary values, where stability is mostly lost. */
    private List<Scenario> extremes() {
        List<Scenario> starts = new ArrayList<>();
        for (Recipe recipe : recipes) {
            starts.add(new Scenario(Optional.of(recipe.maker()), List.of()));
            atEnds(recipe.maker()).forEach(maker -> starts.add(new Scenario(Optional.of(maker), List.of())));
            recipe.options().stream()
                    .flatMap(this::atEnds)
                    .forEach(option ->
                            starts.add(new Scenario(Optional.of(CallSurvey.with(recipe.maker(), option)), List.of())));
        }
        bench.setters.stream()
                .flatMap(this::atEnds)
                .forEach(setter -> starts.add(starts.get(0).then(Stretch.once(bench.usually(setter)))));
        return starts;
    }

    private Stream<Invocation> atEnds(Invocation call) {
        return call.amounts().stream().distinct().flatMap(amount -> {
            List<Double> values = ordinariness.of(amount).choices().stream()
                    .map(Role.Choice::value)
                    .filter(value -> GrowthRules.isModest(amount.with(value), ordinariness.of(amount)))
                    .filter(ordinariness.of(amount)::isWithin)
                    .sorted()
                    .toList();
            return (values.isEmpty() ? Stream.<Double>empty() : Stream.of(values.get(values.size() - 1), values.get(0)))
                    .filter(value -> value != amount.value())
                    .map(value -> call.map(each -> each.equals(amount) ? each.with(value) : each));
        });
    }

    /** A scenario whose last stretch is to be repeated for ever. The first of each lead is all typical, and the second silent. */
    Scenario endless(Invocation lead, int turn) {
        if (turn == 1) {
            Invocation silence =
                    lead.map(amount -> ordinariness.of(amount).taint.weight() == Taint.Passed.SIGNAL
                                    && ordinariness.of(amount).isWithin(0)
                            ? amount.with(0)
                            : amount);
            return extremes.get(0).then(Stretch.once(bench.usually(silence)));
        } else if (turn % 2 == 0 && turn / 2 < extremes.size()) {
            return extremes.get(turn / 2).then(Stretch.once(bench.usually(lead)));
        }
        List<Move> round = new ArrayList<>(List.of(bench.usually(chance(3) ? lead : vary(lead))));
        if (chance(3)) {
            round.add(bench.usually(vary(chance(2) ? lead : any(leads))));
        }
        if (!bench.readers.isEmpty() && chance(2)) {
            round.add(bench.usually(any(bench.readers)));
        }
        return start().then(new Stretch(round, 1));
    }
}
