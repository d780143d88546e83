package standard;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;

/** Queues, lists and maps as state. */
public final class Containers {
    private Containers() {}

    static final class ShortWindow {
        private final Deque<Double> recent = new ArrayDeque<>();

        @Assume("0 <= x <= 10")
        @Invariant("0 <= result <= 30.01")
        @Invariant("result <= 29.99")
        @Expect(PROVED)
        @Expect(VIOLATED)
        double add(double x) {
            recent.addLast(x);
            if (recent.size() > 3) {
                recent.removeFirst();
            }
            double sum = 0;
            for (double each : recent) {
                sum += each;
            }
            return sum;
        }
    }

    static final class LongDelay {
        private final Queue<Float> line = new LinkedList<>();

        @Assume("2 <= x <= 10")
        @Invariant("2 <= result <= 10 && line.size <= 100")
        @Invariant("result <= 9.99")
        @Invariant("line.size < 100")
        @Expect(PROVED)
        @Expect(VIOLATED)
        @Expect(VIOLATED)
        float delay(float x) {
            line.add(x);
            return line.size() > 100 ? line.remove() : line.element();
        }
    }

    static final class History {
        private final List<Integer> past = new ArrayList<>();

        @Assume("0 <= x <= 5")
        @Invariant("-5 <= result <= 5")
        @Invariant("result >= -4")
        @Expect(PROVED)
        @Expect(VIOLATED)
        int change(int x) {
            past.add(0, x);
            if (past.size() > 2) {
                past.remove(2);
            }
            return past.get(0) - past.get(past.size() - 1);
        }
    }

    static final class Bounded {
        private final Queue<String> waiting = new ArrayBlockingQueue<>(2);

        @Invariant("result <= 2")
        @Invariant("result <= 1")
        @Expect(PROVED)
        @Expect(VIOLATED)
        int submit() {
            waiting.offer("task");
            return waiting.size();
        }
    }

    static final class Pruned {
        private final List<Integer> ages = new ArrayList<>();

        @Invariant("result == 0")
        @Invariant("result == 1")
        @Expect(PROVED)
        @Expect(VIOLATED)
        int prune() {
            ages.add(1);
            for (Iterator<Integer> each = ages.iterator(); each.hasNext(); ) {
                each.next();
                each.remove();
            }
            return ages.size();
        }
    }

    static final class StaticQueue {
        private static final Deque<Integer> ROTA = new ArrayDeque<>();

        static {
            ROTA.add(1);
            ROTA.add(2);
            ROTA.add(3);
        }

        @Invariant("0 <= result <= 3")
        @Invariant("result >= 1")
        @Expect(PROVED)
        @Expect(VIOLATED)
        static int next() {
            return ROTA.isEmpty() ? 0 : ROTA.pop();
        }
    }

    static final class Averages {
        private final Map<String, Double> averages = new HashMap<>();

        @Assume("0 <= x <= 1")
        @Invariant("result <= 2.01")
        @Invariant("result <= 1.99")
        @Expect(PROVED)
        @Expect(VIOLATED)
        double update(double x) {
            averages.put("other", 100.0);
            averages.put("cpu", 0.5 * averages.getOrDefault("cpu", 0.0));
            return averages.merge("cpu", x, Double::sum);
        }
    }

    static final class AnyKey {
        private final Map<String, Integer> levels = new HashMap<>();

        @Invariant("result == 0")
        @Expect(UNSUPPORTED)
        int update(String key) {
            levels.put("level", 0);
            levels.put(key, 1);
            return levels.get("level");
        }
    }

    static final class ChangedByAView {
        private final List<Integer> values = new ArrayList<>();

        @Invariant("result == 1")
        @Expect(UNSUPPORTED)
        int first() {
            values.clear();
            values.add(1);
            values.subList(0, 1).set(0, 2);
            return values.get(0);
        }
    }

    static final class ChangedByTheJdk {
        @Invariant("result == 2")
        @Expect(UNSUPPORTED)
        static int first() {
            List<Integer> values = new ArrayList<>();
            values.add(2);
            values.add(1);
            Collections.sort(values);
            return values.get(0);
        }
    }

    /** The second turn throws. */
    static final class ChangedWhileIterated {
        @Invariant("result == 0")
        @Expect(UNKNOWN)
        static int turns() {
            List<Integer> values = new ArrayList<>();
            values.add(1);
            values.add(2);
            try {
                for (int each : values) {
                    values.set(0, each);
                    values.add(3);
                    values.remove(2);
                }
            } catch (RuntimeException e) {
                return 1;
            }
            return 0;
        }
    }

    static final class ChangedByACallback {
        private final Deque<Integer> values = new ArrayDeque<>();

        @Override
        public String toString() {
            values.add(1);
            return "";
        }

        @Invariant("result == 0")
        @Expect(UNSUPPORTED)
        int size() {
            values.clear();
            System.out.println(this);
            return values.size();
        }
    }

    static final class IteratorMovedElsewhere {
        private final Iterator<Integer> next;

        IteratorMovedElsewhere() {
            List<Integer> values = new LinkedList<>();
            values.add(1);
            next = values.iterator();
        }

        void skip() {
            next.next();
        }

        @Invariant("result == 1")
        @Expect(value = PROVED, assumption = "skip()` also writes")
        int remaining() {
            return next.hasNext() ? 1 : 0;
        }
    }

    public static final class PassedBackIn {
        public final List<Integer> values = new ArrayList<>();

        @Invariant("result == 0")
        @Expect(UNSUPPORTED)
        public int size(List<Integer> other) {
            values.clear();
            other.add(1);
            return values.size();
        }
    }

    /** An element that is too far back to be followed may still be written. */
    static final class ObjectsInALongQueue {
        private final Queue<int[]> cells = new ArrayDeque<>();
        private final int[] cell = {0};

        @Invariant("result == 0")
        @Expect(VIOLATED)
        int touch() {
            cells.add(cell);
            if (cells.size() > 40) {
                cells.remove()[0] = 1;
            }
            return cell[0];
        }
    }

    static final class ChangedByEquals {
        static final class Adder {
            @Override
            public boolean equals(Object other) {
                return ((List<?>) other).add(null);
            }
        }

        @Invariant("result == 0")
        @Expect(UNSUPPORTED)
        static int size() {
            List<Integer> values = new ArrayList<>();
            Objects.equals(new Adder(), values);
            return values.size();
        }

        @Invariant("result == 0")
        @Expect(PROVED)
        static int printed() {
            List<Integer> values = new ArrayList<>();
            return String.valueOf(values).isEmpty() ? 0 : values.size();
        }
    }
}
