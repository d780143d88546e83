package dev.polyinv.engine.sublevel;

import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Variables that can all be negated together, with the inputs, so that every run stays a run. The invariant may then be
 * even in them. That halves its coefficients, and lets the solver halve each step's identity.
 */
record Mirror(Set<Integer> variables) {
    static final Mirror NONE = new Mirror(Set.of());

    /** Simulation reaches two equal extremes only about as well as this share of their distance. */
    private static final double LOPSIDED = 0.02;

    /**
     * The variables whose sides are about centred on zero, if nothing is lost by an even invariant. An aim with no mirror
     * image is met far better by a lopsided one, and so is any aim once a lopsided one is known.
     */
    static Mirror of(Geometry geometry, Aims aims, Knowledge known) {
        Mirror mirror = new Mirror(centred(geometry));
        boolean symmetric = !mirror.variables.isEmpty()
                && aims.all().allMatch(aim -> mirror.keeps(aim.guards()))
                && mirror.keeps(aims.all().map(SublevelTarget::value).toList())
                && geometry.boxes().keySet().stream().allMatch(location -> mirror.keeps(curved(known.at(location))))
                && geometry.steps().stream().allMatch(step -> mirror.commutesWith(step, geometry));
        return symmetric ? mirror : NONE;
    }

    /** A linear hypothesis is mostly an end of the box, which is only about centred. */
    private static List<Polynomial> curved(Region region) {
        return region.hypotheses().stream().filter(h -> h.degree() > 1).toList();
    }

    private static Set<Integer> centred(Geometry geometry) {
        Set<Integer> centred = new TreeSet<>();
        Set<Integer> others = new TreeSet<>();
        geometry.boxes().forEach((location, box) -> {
            for (int k : geometry.varying(location)) {
                (Math.abs(box.side(k).midpoint()) <= LOPSIDED * box.side(k).width() ? centred : others).add(k);
            }
        });
        centred.removeAll(others);
        return centred;
    }

    private boolean commutesWith(NoisyTransition step, Geometry geometry) {
        Mirror whole = withInputs(step);
        return whole.keeps(step.transition().hypotheses())
                && geometry.varying(step.target()).stream()
                        .allMatch(k ->
                                whole.image(step.value(k)).equals(step.value(k).times(variables.contains(k) ? -1 : 1)));
    }

    /** Also negates each variable of the step, beyond the state, whose range is centred on zero. */
    private Mirror withInputs(NoisyTransition step) {
        Set<Integer> all = new TreeSet<>(variables);
        Box domain = step.domain();
        for (int k = step.transition().updates().size(); k < domain.dimension(); k++) {
            if (domain.side(k).equals(domain.side(k).negate())) {
                all.add(k);
            }
        }
        return new Mirror(all);
    }

    private Polynomial image(Polynomial polynomial) {
        return polynomial.substitute(k -> Polynomial.variable(k).times(variables.contains(k) ? -1 : 1));
    }

    /** Whether the image of each of the polynomials is among them. */
    private boolean keeps(List<Polynomial> polynomials) {
        return polynomials.stream().map(this::image).allMatch(polynomials::contains);
    }

    /** The least box that holds this one and its image. */
    Box centre(Box box) {
        return Box.of(box.dimension(), k -> {
            Interval side = box.side(k);
            return variables.contains(k) ? side.hull(side.negate()) : side;
        });
    }
}
