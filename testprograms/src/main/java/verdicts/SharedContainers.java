package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** A collection, an iterator or an atomic changes by a way that doesn't name its field. */
final class SharedContainers {
    static final class Replay {
        private final Iterator<Integer> it = Arrays.asList(1).iterator();

        @Assume("0 <= result <= 1")
        private int read() {
            return it.next();
        }

        @Invariant("result == 1")
        @Expect(VIOLATED)
        int step() {
            read();
            return it.hasNext() ? 1 : 0;
        }
    }

    static final class Skipping {
        private final Iterator<Integer> it = Arrays.asList(1).iterator();

        void skip() {
            it.next();
        }

        @Invariant("result == 1")
        @Expect(value = PROVED, assumption = "skip()` also writes")
        int left() {
            return it.hasNext() ? 1 : 0;
        }
    }

    static final class Breaker {
        private final AtomicBoolean open = new AtomicBoolean();
        private double y;

        void trip() {
            open.set(true);
        }

        @Assume("0 <= x <= 1")
        @Invariant("open.value == 1 ==> y <= 0")
        @Invariant("y <= 1")
        @Expect(UNSUPPORTED)
        @Expect(PROVED)
        void step(double x) {
            if (!open.get()) y = x;
        }
    }

    static final class Router {
        private final Deque<Integer> q = new ArrayDeque<>();

        Deque<Integer> queue() {
            return q;
        }

        @Invariant("result <= 0")
        @Expect(UNSUPPORTED)
        int send(Map<String, Deque<Integer>> out) {
            q.clear();
            out.get("a").add(1);
            return q.size();
        }
    }

    static final class RouterRepaired {
        private final Deque<Integer> q = new ArrayDeque<>();

        @Invariant("result <= 0")
        @Expect(PROVED)
        int send(Map<String, Deque<Integer>> out) {
            q.clear();
            out.get("a").add(1);
            return q.size();
        }
    }

    static final class Viewed {
        private final List<Integer> all = new ArrayList<>();

        Viewed() {
            all.add(1);
        }

        Iterator<Integer> iterator() {
            return all.iterator();
        }

        @Invariant("result >= 1")
        @Expect(UNSUPPORTED)
        int drop(Iterator<Integer> at) {
            at.next();
            at.remove();
            return all.size();
        }
    }

    private SharedContainers() {}
}
