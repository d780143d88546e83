package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.jdk.JdkTable;

/** What is known of a program whatever the claim. Each part is worked out on demand, and kept. */
public record Summaries(Program program, JdkTable jdk, CallGraph calls, Flows flows) {
    public static Summaries of(Program program) {
        JdkTable jdk = new JdkTable(program);
        CallGraph calls = new CallGraph(program, jdk);
        return new Summaries(program, jdk, calls, new Flows(program, jdk, calls));
    }
}
