package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.jdk.JdkTable;
import java.util.function.Supplier;

/** What is known of a program whatever the claim. Each part is worked out on demand, and kept. */
public record Summaries(Program program, JdkTable jdk, CallGraph calls, Flows flows) {
    public static Summaries of(Program program) {
        JdkTable jdk = new JdkTable(program);
        CallGraph calls = new CallGraph(program, jdk);
        return new Summaries(program, jdk, calls, new Flows(program, jdk, calls));
    }

    /** Runs a task while no other thread uses these summaries. The clock may end its long searches by throwing. */
    public synchronized <T> T inTurn(Runnable clock, Supplier<T> task) {
        return calls.watching(clock, task);
    }
}
