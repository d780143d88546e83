package dev.polyinv.engine.time;

import dev.polyinv.certificate.PowerFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.affine.PowerRule;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.spectrum.SpectralRadius;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Horizon;
import dev.polyinv.transition.Detail;
import java.util.List;

/** Bounds a loop that is linear, or nearly so, at each step, by the powers of its linear part. */
public enum PowerProver implements Prover {
    /** One walk over all the steps, by strides if they are many. */
    QUICK,
    /** Leg by leg, and step by step if that can be paid for. */
    THOROUGH;

    /** Multiplications that a walk may take at first, and at most: some milliseconds, and a second or so. */
    private static final double QUICK_WORK = 3e6;

    private static final double MAX_WORK = 5e8;

    /** What the bookkeeping of one form at one step costs, in multiplications. */
    private static final int FORM_WORK = 60;

    /** With no last step, the walk goes on until the start has shrunk by this factor. */
    private static final double FORGOTTEN = 1e-9;

    /** The drive depends on the box, so the box is widened until it implies itself, at most this often. */
    private static final int MAX_ROUNDS = 8;

    /** Each widening adds this share, times the square of the round. It costs only in rounding errors. */
    private static final double MARGIN = 0.002;

    /** Where rounding errors grow with the state, the horizon is cut into so many legs, each with a box of its own. */
    private static final int LEGS = 32;

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        List<Integer> loops = task.property().timing().heads().stream()
                .filter(head -> !known.at(head).isEmpty())
                .filter(head -> known.system().from(head).stream().anyMatch(branch -> branch.to() == head))
                .toList();
        Knowledge best = known;
        String note = "";
        for (int location : loops) {
            Run run = new Run(task, best, location, this == THOROUGH);
            run.search();
            best = run.best;
            note = run.failure.isEmpty() ? note : "powers: " + run.failure;
        }
        return Attempt.of(best, note);
    }

    private static final class Run {
        private final Task task;
        private final Knowledge given;
        private final int location;
        private final Horizon horizon;
        private final List<Polynomial> forms;
        private final double workPerStep;
        private final boolean isThorough;
        private Knowledge best;
        private double gap;
        private String failure = "";

        Run(Task task, Knowledge given, int location, boolean isThorough) {
            this.isThorough = isThorough;
            this.task = task;
            this.given = given;
            this.location = location;
            best = given;
            gap = task.gap(given);
            horizon = task.property().horizon();
            forms = isThorough ? Observables.withPolygons(task) : Observables.linear(task);
            int order = given.system().dimension();
            workPerStep = (order + forms.size()) * (FORM_WORK + 2.0 * order * order);
        }

        void search() {
            Box seen = task.seen()
                    .modelled()
                    .boxes()
                    .getOrDefault(location, given.at(location).box());
            List<LinearPart> parts = LinearPart.all(given, location, seen);
            double radius = parts.stream().mapToDouble(LinearPart::radius).min().orElse(0);
            // A cascade forgets more slowly than its slowest pole.
            double memory = radius < 1
                    ? 4.0 * given.system().dimension() + Math.log(FORGOTTEN) / Math.log(radius)
                    : Double.POSITIVE_INFINITY;
            for (Detail detail :
                    parts.size() > 1 ? List.of(Detail.STANDARD, Detail.RANGES_ONLY) : List.of(Detail.STANDARD)) {
                if (memory < horizon.within()) {
                    consider(detail, Long.MAX_VALUE, 1, isThorough ? 4 * memory : memory);
                }
                if (horizon.ends()
                        && (isThorough || best.facts().size() == given.facts().size())) {
                    searchWithin(detail, hasCoarseTypes() || radius > 1 + SpectralRadius.ACCURACY);
                }
            }
        }

        private void searchWithin(Detail detail, boolean roundsCoarsely) {
            long last = horizon.within();
            boolean isShort = last * workPerStep <= QUICK_WORK;
            if (!isThorough) {
                consider(detail, last, 1, isShort ? last + 1.0 : stride(last));
                return;
            }
            if (last >= LEGS
                    && (roundsCoarsely || Double.isInfinite(gap))
                    && isAffordable(LEGS * stride(last / LEGS))) {
                consider(detail, last, LEGS, isShort ? last + 1.0 : stride(last / LEGS));
            }
            if (!isShort || !forms.equals(Observables.linear(task))) {
                consider(detail, last, 1, last + 1.0);
            }
        }

        private boolean hasCoarseTypes() {
            return given.system().variables().stream().anyMatch(variable -> variable.type() != NumberType.DOUBLE);
        }

        private boolean isAffordable(double steps) {
            return steps <= PowerRule.MAX_STRIDE && steps * workPerStep <= MAX_WORK;
        }

        /** About the root of the steps, and such that the last stride ends just past them. */
        private static double stride(long steps) {
            return Math.floor(steps / Math.ceil(Math.sqrt(steps + 1.0))) + 1;
        }

        private void consider(Detail detail, long last, int legs, double stride) {
            if (gap <= Task.GOOD_ENOUGH || !isAffordable(stride)) {
                return;
            }
            try {
                Knowledge known = given;
                for (int leg = 0; leg < legs; leg++) {
                    long end = leg == legs - 1 ? last : last / legs * (leg + 1);
                    known = known.with(solve(known, detail, last / legs * leg, end, (int) stride));
                }
                double reached = task.gap(known);
                if (reached < gap || best.facts().size() == given.facts().size()) {
                    best = known;
                    gap = reached;
                }
            } catch (UnmetObligation rejection) {
                failure = String.valueOf(rejection.getMessage());
            }
        }

        /** Starts from a small box, which a nonlinear term or a clamp may not yet matter in. */
        private PowerFact solve(Knowledge known, Detail detail, long first, long last, int stride)
                throws UnmetObligation {
            Box proved = known.throughout(location, new Horizon(first, first)).box();
            Box seen = task.seen().modelled().boxes().getOrDefault(location, proved);
            Box box = Box.of(proved.dimension(), k -> guess(first > 0 ? proved.side(k) : seen.side(k), proved.side(k)));
            long cut = horizon.after();
            for (int round = 1; round <= MAX_ROUNDS; round++) {
                Box assumed = box;
                Box reach = PowerRule.reach(
                        new PowerFact(detail, location, first, last, box, List.of(), stride, cut), known);
                if (box.contains(reach)) {
                    List<Polynomial> tracked = forms.stream()
                            .filter(form -> assumed.bounds(form.variables()))
                            .toList();
                    return new PowerFact(detail, location, first, last, box, tracked, stride, cut);
                }
                double margin = MARGIN * round * round;
                box = Box.of(box.dimension(), k -> widened(assumed.side(k), reach.side(k), margin));
            }
            throw new UnmetObligation("rounding errors or nonlinear terms outgrow the linear part");
        }

        private static Interval guess(Interval seen, Interval proved) {
            Interval side = seen.isBounded() ? seen : Interval.ZERO;
            return LinearPart.opened(side.intersect(proved).orElse(proved.isBounded() ? proved : side));
        }

        private static Interval widened(Interval assumed, Interval needed, double margin) {
            if (assumed.contains(needed)) {
                return assumed;
            }
            Interval both = assumed.hull(needed);
            Interval wider = both.widen(margin * both.width());
            return wider.isBounded() ? wider : Interval.ENTIRE;
        }
    }
}
