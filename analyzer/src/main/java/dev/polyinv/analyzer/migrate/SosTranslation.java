package dev.polyinv.analyzer.migrate;

import dev.polyinv.certificate.ConsequenceFact;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.SublevelFact.Place;
import dev.polyinv.certificate.Witness;
import dev.polyinv.certificate.Witness.Factor;
import dev.polyinv.certificate.Witness.Term;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.check.sublevel.Obligations;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.transition.Transition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Rewrites the facts that have witnesses, whose names, variables and hypotheses all go by position. */
record SosTranslation(Matching matching) {
    /**
     * How the points of an old obligation become those of a current one.
     *
     * @param sources for each current coordinate, the old one
     * @param hypotheses gives the current position of an old hypothesis
     */
    private record Change(List<Integer> sources, Box oldDomain, Box domain, IntUnaryOperator hypotheses) {
        Witness apply(Witness witness, String name) {
            // A side that was just the domain's follows the domain, whose rounding errors may have changed.
            Box box = Box.of(
                    sources.size(),
                    k -> sources.get(k) == Matching.NONE
                                    || witness.box().side(sources.get(k)).equals(oldDomain.side(sources.get(k)))
                            ? domain.side(k)
                            : witness.box().side(sources.get(k)));
            return new Witness(
                    name, box, witness.terms().stream().map(this::apply).toList());
        }

        /** A coordinate that is gone is fixed at z = 0. */
        private Term apply(Term term) {
            List<List<Integer>> basis = term.basis().stream()
                    .map(element -> element.stream()
                            .filter(sources::contains)
                            .map(sources::indexOf)
                            .sorted()
                            .toList())
                    .toList();
            double[] weights =
                    term.basis().stream().mapToDouble(this::valueOfLostPart).toArray();
            List<List<Double>> roots = term.roots().stream()
                    .map(root -> IntStream.range(0, root.size())
                            .mapToObj(i -> weights[i] * root.get(i))
                            .toList())
                    .toList();
            return switch (term.factor()) {
                case ONE -> new Term(Factor.ONE, term.index(), basis, roots);
                case SIDE ->
                    sources.contains(term.index())
                            ? new Term(Factor.SIDE, sources.indexOf(term.index()), basis, roots)
                            : new Term(Factor.ONE, 0, basis, roots);
                case HYPOTHESIS -> new Term(Factor.HYPOTHESIS, hypotheses.applyAsInt(term.index()), basis, roots);
            };
        }

        /** Tₙ(0) is 1, 0, −1, 0, and so on. */
        private double valueOfLostPart(List<Integer> element) {
            return element.stream()
                    .distinct()
                    .filter(k -> !sources.contains(k))
                    .mapToInt(k -> Collections.frequency(element, k))
                    .map(degree -> degree % 2 == 1 ? 0 : 1 - degree % 4)
                    .reduce(1, (a, b) -> a * b);
        }
    }

    /** The witnesses of a fact, as they are carried over. */
    private final class Witnesses {
        private final Map<String, Witness> old = new HashMap<>();
        private final List<Witness> current = new ArrayList<>();

        Witnesses(List<Witness> witnesses) {
            witnesses.forEach(witness -> old.put(witness.obligation(), witness));
        }

        void carry(String oldName, String name, Change change) {
            Witness witness = old.get(oldName);
            if (witness != null) {
                current.add(change.apply(witness, name));
            }
        }

        /** Calls the action with the old and the current form of each end of a variable that both systems have. */
        void forEachEnd(BiConsumer<End, End> action) {
            for (End end : End.all(matching.variables().size())) {
                int source = matching.variables().get(end.variable());
                if (source != Matching.NONE) {
                    action.accept(new End(source, end.upper()), end);
                }
            }
        }
    }

    List<ConsequenceFact> consequences(ConsequenceFact fact, Knowledge current) {
        return matching.locationsFor(fact.location())
                .map(location -> {
                    Witnesses witnesses = new Witnesses(fact.witnesses());
                    Change change = onStates(current.at(location).box());
                    witnesses.forEachEnd((before, end) -> witnesses.carry(before.name(), end.name(), change));
                    List<Clause> clauses = new ArrayList<>();
                    for (int i = 0; i < fact.clauses().size(); i++) {
                        for (Clause clause :
                                matching.clauses(List.of(fact.clauses().get(i)), fact.box())) {
                            witnesses.carry(Obligations.clause(i), Obligations.clause(clauses.size()), change);
                            clauses.add(clause);
                        }
                    }
                    return new ConsequenceFact(location, matching.box(fact.box()), clauses, witnesses.current);
                })
                .toList();
    }

    SublevelFact sublevel(SublevelFact fact, Knowledge old, Knowledge current) {
        Witnesses witnesses = new Witnesses(fact.witnesses());
        List<Place> places = new ArrayList<>();
        for (Place place : fact.places()) {
            List<Polynomial> polynomials = place.polynomials().stream()
                    .map(p -> matching.polynomial(p, place.box()))
                    .toList();
            Box landing = matching.box(place.landing());
            matching.locationsFor(place.location()).forEach(location -> {
                places.add(new Place(location, matching.box(place.box()), landing, polynomials));
                witnesses.forEachEnd((before, end) -> witnesses.carry(
                        Obligations.slab(place.location(), before),
                        Obligations.slab(location, end),
                        onStates(landing)));
            });
        }
        List<Integer> noisy = matching.variablesFor(fact.noisy());
        List<NoisyTransition> oldSteps = NoisyTransition.from(boxes(fact.places()), old, fact.detail(), fact.noisy());
        int polynomials = places.stream()
                .mapToInt(place -> place.polynomials().size())
                .max()
                .orElse(0);
        for (NoisyTransition step : NoisyTransition.from(boxes(places), current, fact.detail(), noisy)) {
            int branch = matching.branches()
                    .get(current.system().branches().indexOf(step.transition().branch()));
            oldSteps.stream()
                    .filter(before -> branch != Matching.NONE
                            && before.transition()
                                    .branch()
                                    .equals(old.system().branches().get(branch)))
                    .min(Comparator.comparingDouble(before -> distance(before, step)))
                    .ifPresent(before -> carry(witnesses, before, step, polynomials));
        }
        return new SublevelFact(fact.detail(), places, noisy, witnesses.current);
    }

    private void carry(Witnesses witnesses, NoisyTransition before, NoisyTransition step, int polynomials) {
        List<Integer> sources = sources(before, step);
        List<Polynomial> given = hypotheses(before, sources);
        List<Polynomial> now = step.transition().hypotheses();
        // A step's own hypotheses come first, in the order of its instructions. Those of its source keep their order.
        Change change = new Change(
                sources,
                before.domain(),
                step.domain(),
                index -> index >= given.size()
                        ? index - given.size() + now.size()
                        : IntStream.range(0, now.size())
                                .boxed()
                                .min(Comparator.comparingDouble(k -> distance(given.get(index), now.get(k))))
                                .orElse(Matching.NONE));
        witnesses.carry(before.name(), step.name(), change);
        witnesses.forEachEnd((oldEnd, end) ->
                witnesses.carry(Obligations.lands(before, oldEnd), Obligations.lands(step, end), change));
        for (int i = 0; i < polynomials; i++) {
            witnesses.carry(Obligations.keeps(before, i), Obligations.keeps(step, i), change);
        }
    }

    private Change onStates(Box domain) {
        return new Change(matching.variables(), Box.entire(matching.old().dimension()), domain, index -> index);
    }

    private static Map<Integer, Box> boxes(List<Place> places) {
        Map<Integer, Box> boxes = new HashMap<>();
        places.forEach(place -> boxes.put(place.location(), place.box()));
        return boxes;
    }

    /** A step's coordinates are the state, then its extras, and then the errors of the noisy variables. */
    private List<Integer> sources(NoisyTransition before, NoisyTransition step) {
        List<Integer> sources = new ArrayList<>(matching.variables());
        Matchings.byNameOrOrder(
                        extras(before.transition(), k -> k), extras(step.transition(), matching.variables()::get))
                .forEach(k ->
                        sources.add(k == Matching.NONE ? k : before.transition().dimension() + k));
        step.noisy()
                .forEach(k -> sources.add(before.transition().domain().dimension()
                        + before.noisy().indexOf(matching.variables().get(k))));
        return sources;
    }

    /** Names each extra by what it computes. */
    private static List<Integer> extras(Transition transition, IntUnaryOperator identity) {
        List<Integer> hashes = Traits.hashes(transition.branch(), identity);
        return transition.extras().stream()
                .map(extra -> hashes.get(extra.position()))
                .toList();
    }

    private static List<Polynomial> hypotheses(NoisyTransition before, List<Integer> sources) {
        return before.transition().hypotheses().stream()
                .map(h -> Matching.renamed(h, sources, before.domain()))
                .toList();
    }

    /** How unlike two cases of a branch are, in their updates, their ranges and their hypotheses. */
    private double distance(NoisyTransition before, NoisyTransition step) {
        List<Integer> sources = sources(before, step);
        double sum = 0;
        for (int k = 0; k < matching.variables().size(); k++) {
            int source = sources.get(k);
            if (source != Matching.NONE) {
                sum += distance(Matching.renamed(before.value(source), sources, before.domain()), step.value(k));
                sum += before.domain().side(source).equals(step.domain().side(k)) ? 0 : 1;
            }
        }
        for (Polynomial given : hypotheses(before, sources)) {
            sum += step.transition().hypotheses().stream()
                    .mapToDouble(now -> distance(given, now))
                    .min()
                    .orElse(1);
        }
        return sum;
    }

    private static double distance(Polynomial first, Polynomial second) {
        return first.minus(second).terms().values().stream()
                .mapToDouble(value -> Math.abs(value.approximate()))
                .sum();
    }
}
