package dev.polyinv.check.error;

import static dev.polyinv.polynomial.Directed.addUp;

import dev.polyinv.check.error.Link.Pull;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Carries a difference backwards along every run. A <em>term</em> says that its size is at most |v · d| + s, where d is an
 * earlier difference. The claimed distances bound that, and the term with the largest bound is replaced by one for each
 * link that may lead to d. A run is finite, so at any time some open term, or some start, covers it.
 */
final class ErrorUnrolling {
    /** The {@link Work} of an entry of a direction. */
    private static final long ENTRY = 200;

    /** The search ends when the claimed distances make up this share of the largest bound. */
    private static final double REMAINDER = 2e-4;

    /** Entries of directions that may be computed: a tenth of a second. Strides are not counted. */
    private static final long MAX_ENTRIES = 300_000;

    /** Turns in a row that are taken one by one, since a stride loses the correlation of the variables. */
    private static final long SINGLE_TURNS = 8192;

    /**
     * @param bound holds if the claimed distances do
     * @param guess where the search ended, which is nearer to the least distance that could be claimed
     * @param settled whether it ended before its work was spent
     */
    record Result(Bound bound, double guess, boolean settled) {}

    /** It is reached from its parent by the link, with so many steps and so many turns of its loop still to come. */
    private record Term(
            int location,
            List<Interval> direction,
            double sum,
            double bound,
            long steps,
            long turns,
            Link link,
            @Nullable Term parent,
            List<Interval> pulled) {
        boolean covers(Term other) {
            return sum >= other.sum && steps <= other.steps && turns <= other.turns;
        }
    }

    private record Key(int location, List<Interval> direction) {}

    private final Lockstep lockstep;
    private final PriorityQueue<Term> open = new PriorityQueue<>(Comparator.comparingDouble(term -> -term.bound));
    private final Map<Key, Term> seen = new HashMap<>();

    /** The worst of the terms that have nothing before them. */
    private @Nullable Term finished;

    private long entries;

    ErrorUnrolling(Lockstep lockstep) {
        this.lockstep = lockstep;
    }

    /** Covers v · d for the runs whose last step is along this link. */
    void start(Link last, Interval[] direction) {
        follow(null, last, direction, 1);
    }

    Result run() throws UnmetObligation {
        Term best = worst();
        while (!open.isEmpty() && !isSettled() && entries < MAX_ENTRIES) {
            lockstep.known.requireTime();
            expand(open.remove());
            best = bound(worst()) <= bound(best) ? worst() : best;
        }
        boolean settled = open.isEmpty() || isSettled();
        Term last = settled ? worst() : best;
        return new Result(new Bound(bound(best), shares(last)), bound(last), settled);
    }

    private boolean isSettled() {
        Term top = open.element();
        return top.bound <= bound(finished) || top.sum >= top.bound * (1 - REMAINDER) || Double.isInfinite(top.bound);
    }

    private @Nullable Term worst() {
        return bound(open.peek()) > bound(finished) ? open.peek() : finished;
    }

    private static double bound(@Nullable Term term) {
        return term == null ? 0 : term.bound;
    }

    private void expand(Term term) throws UnmetObligation {
        Interval[] direction = term.direction.toArray(Interval[]::new);
        ErrorRecurrence recurrence = lockstep.before(term.steps);
        long length = lockstep.strideAt(term.location);
        Optional<ErrorRecurrence.Stride> stride = term.turns >= SINGLE_TURNS && length > 1
                ? recurrence.stride(term.location, length, lockstep.known)
                : Optional.empty();
        if (stride.isEmpty()) {
            for (Link link : recurrence.into(term.location)) {
                entries += direction.length + link.noises.size();
                lockstep.known.work().spend(ENTRY * (direction.length + link.noises.size()));
                follow(term, link, direction, 1);
            }
            return;
        }
        follow(term, stride.get().link(), direction, length);
        double sum = addUp(term.sum, Link.size(direction, stride.get().early()));
        finish(new Term(term.location, List.of(), sum, sum, 0, 0, stride.get().link(), term, term.direction));
    }

    private void follow(@Nullable Term parent, Link link, Interval[] direction, long count) {
        long steps = (parent == null ? 0 : parent.steps) + (lockstep.ticksAt(link.from) ? count : 0);
        boolean isCounted = link.from == link.to && lockstep.turnsAt(link.to) != Turns.ENDLESS;
        long turns = isCounted ? (parent == null ? 0 : parent.turns) + count : 0;
        if (steps > lockstep.lastStep() || (isCounted && turns > lockstep.turnsAt(link.to))) {
            return;
        }
        Pull pull = link.pull(direction);
        double sum = addUp(parent == null ? 0 : parent.sum, pull.noise());
        double rest = Link.size(pull.direction(), lockstep.distances.at(link.from));
        Term term = new Term(
                link.from,
                Arrays.asList(pull.direction()),
                sum,
                addUp(sum, rest),
                steps,
                turns,
                link,
                parent,
                parent == null ? Arrays.asList(direction) : parent.direction);
        if (link.from == Branch.ENTRY || rest == 0) {
            finish(term);
            return;
        }
        Key key = new Key(link.from, term.direction);
        Term rival = seen.get(key);
        if (rival == null || !rival.covers(term)) {
            seen.put(key, term);
            open.add(term);
        }
    }

    private void finish(Term term) {
        finished = finished == null || term.bound > finished.bound ? term : finished;
    }

    private static List<Share> shares(@Nullable Term last) {
        Map<Integer, Double> amounts = new HashMap<>();
        for (Term term = last; term != null; term = term.parent) {
            term.link.blame(term.pulled.toArray(Interval[]::new), amounts);
        }
        return Share.of(amounts);
    }
}
