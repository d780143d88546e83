package dev.polyinv.engine.time;

import dev.polyinv.certificate.PowerFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Horizon;
import dev.polyinv.transition.Detail;
import dev.polyinv.check.affine.PowerRule;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Attempt;
import java.util.List;

/** Bounds a loop that is linear, or nearly so, at each step, by the powers of its linear part. */
public final class PowerProver implements Prover {
    /** Multiplications that a walk may take at first, and at most: some milliseconds, and a second or so. */
    private static final double QUICK_WORK = 3e6;

    private static final double MAX_WORK = 1e9;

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
            Run run = new Run(task, best, location);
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
        private Knowledge best;
        private double gap = Double.POSITIVE_INFINITY;
        private String failure = "";

        Run(Task task, Knowledge given, int location) {
            this.task = task;
            this.given = given;
            this.location = location;
            best = given;
            horizon = task.property().horizon();
            forms = Forms.linear(task);
            int order = given.system().dimension();
            workPerStep = (order + forms.size()) * (FORM_WORK + 2.0 * order * order);
        }

        void search() {
            Box seen = task.seen().modelled().boxes().getOrDefault(location, given.at(location).box());
            List<LinearPart> parts = LinearPart.all(given, location, seen);
            double radius = parts.stream().mapToDouble(LinearPart::radius).min().orElse(0);
            // A cascade forgets more slowly than its slowest pole.
            double memory = radius < 1
                    ? 4.0 * given.system().dimension() + Math.log(FORGOTTEN) / Math.log(radius)
                    : Double.POSITIVE_INFINITY;
            for (Detail detail : parts.size() > 1 ? List.of(Detail.STANDARD, Detail.RANGES_ONLY) : List.of(Detail.STANDARD)) {
                if (isAffordable(memory) && memory < horizon.within()) {
                    consider(detail, Long.MAX_VALUE, 1, (long) memory);
                    if (isAffordable(4 * memory) && Double.isInfinite(gap)) {
                        consider(detail, Long.MAX_VALUE, 1, 4 * (long) memory);
                    }
                }
                if (horizon.ends()) {
                    searchWithin(detail);
                }
            }
        }

        private void searchWithin(Detail detail) {
            long last = horizon.within();
            boolean isShort = last * workPerStep <= QUICK_WORK;
            consider(detail, last, 1, isShort ? last + 1 : stride(last));
            if (last >= LEGS) {
                consider(detail, last, LEGS, isShort ? last + 1 : stride(last / LEGS));
            }
            if (!isShort && isAffordable(last + 1.0) && failure.isEmpty()) {
                consider(detail, last, 1, last + 1);
            }
        }

        private boolean isAffordable(double steps) {
            return steps <= PowerRule.MAX_STRIDE && steps * workPerStep <= MAX_WORK;
        }

        /** About the root of the steps, and such that the last stride ends just past them. */
        private static long stride(long steps) {
            return steps / ((long) Math.sqrt((double) steps) + 1) + 1;
        }

        private void consider(Detail detail, long last, int legs, long stride) {
            if (gap <= Task.GOOD_ENOUGH || !isAffordable((double) stride)) {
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
            } catch (Rejection rejection) {
                failure = String.valueOf(rejection.getMessage());
            }
        }

        /** Starts from a small box, which a nonlinear term or a clamp may not yet matter in. */
        private PowerFact solve(Knowledge known, Detail detail, long first, long last, int stride) throws Rejection {
            Box proved = known.throughout(location, new Horizon(first, first)).box();
            Box seen = task.seen().modelled().boxes().getOrDefault(location, proved);
            Box box = Box.of(proved.dimension(), k -> guess(first > 0 ? proved.side(k) : seen.side(k), proved.side(k)));
            for (int round = 1; round <= MAX_ROUNDS; round++) {
                Box assumed = box;
                PowerFact fact = new PowerFact(
                        detail,
                        location,
                        first,
                        last,
                        box,
                        forms.stream().filter(form -> assumed.bounds(form.variables())).toList(),
                        stride,
                        horizon.after());
                Box reach = PowerRule.reach(fact, known);
                if (box.contains(reach)) {
                    return fact;
                }
                double margin = MARGIN * round * round;
                box = Box.of(box.dimension(), k -> widened(assumed.side(k), reach.side(k), margin));
            }
            throw new Rejection("rounding errors or nonlinear terms outgrow the linear part");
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
