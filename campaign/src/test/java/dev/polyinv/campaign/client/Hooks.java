package dev.polyinv.campaign.client;

/** What instrumented code calls. It passes each event to the run on this thread. */
public final class Hooks {
    private static final ThreadLocal<Run> RUN = new ThreadLocal<>();

    private Hooks() {}

    static void during(Run run, Runnable action) {
        RUN.set(run);
        try {
            action.run();
        } finally {
            RUN.remove();
        }
    }

    public static void enter(String method) {
        RUN.get().enter(method);
    }

    public static void turn() {
        RUN.get().spend(1);
    }

    /** A line in the build's log costs far more than a turn of a loop. */
    public static void print() {
        RUN.get().spend(20_000);
    }

    public static void allocate(int length) {
        RUN.get().spend(Math.max(length, 0));
    }

    /** Ends the run, since no run has this much fuel. */
    public static void refuse() {
        RUN.get().spend(Integer.MAX_VALUE);
    }

    public static void loopHead(String method, String names, Object[] values) {
        RUN.get().loopHead(method, names, values);
    }

    /** The body of a native method with an assumed result. */
    public static double input(String condition) {
        return RUN.get().input(condition);
    }

    /** A run in which a method breaks the assumption on its result proves nothing. */
    public static void returning(double result, String condition) {
        if (!Conditions.admitsResult(condition, result)) {
            refuse();
        }
    }
}
