package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import dev.polyinv.Safe;
import expect.Expect;

/** An assumption on a class that names an argument of its constructor. */
final class ConstructorArguments {
    private ConstructorArguments() {}

    @Assume("1 <= Share(parts) <= 1000")
    @Safe
    @Expect(value = PROVED, assumption = "1 <= Share(parts) <= 1000")
    static final class Share {
        final int size;

        Share(int parts) {
            size = 1000 / parts;
        }
    }

    @Assume("0 <= Wide(parts) <= 1000")
    @Safe
    @Expect(VIOLATED)
    static final class Wide {
        final int size;

        Wide(int parts) {
            size = 1000 / parts;
        }
    }

    /** A method's parameter of the same name is still free. */
    @Assume("0 <= Reset(level) <= 1")
    @Invariant("level <= 1")
    @Expect(VIOLATED)
    static final class Reset {
        private int level;

        Reset(int level) {
            this.level = level;
        }

        void set(int level) {
            this.level = level;
        }
    }

    /** So is a constructor that has no such parameter. */
    @Assume("0 <= Twice(start) <= 1")
    @Invariant("level <= 1")
    @Expect(VIOLATED)
    static final class Twice {
        private final int level;

        Twice(int start) {
            level = start;
        }

        Twice(short other) {
            level = other;
        }

        int level() {
            return level;
        }
    }
}
