package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.value.Origin.Site;
import java.util.Optional;
import soot.jimple.IfStmt;
import soot.jimple.NeExpr;

/** An {@code assert} statement, from where it asks whether assertions are on to where control goes if they aren't. */
public record AssertStatement(Site start, Site end) {
    /** The statements from the read of the flag to its test, with those that pin its value. */
    private static final int MAX_DISTANCE = 3;

    /** The frame is about to read the flag. Empty if the code isn't as javac writes it. */
    public static Optional<AssertStatement> at(Frame frame) {
        for (int at = frame.position + 1; at <= frame.position + MAX_DISTANCE; at++) {
            if (frame.code.statement(at) instanceof IfStmt jump && jump.getCondition() instanceof NeExpr) {
                return Optional.of(new AssertStatement(
                        frame.site(), new Site(frame.caller, frame.code, frame.code.position(jump.getTarget()))));
            } else if (frame.code.statement(at).branches()
                    || !frame.code.statement(at).fallsThrough()) {
                break;
            }
        }
        return Optional.empty();
    }

    public static boolean startsAt(Machine machine) {
        return machine.assertion != null
                && machine.assertion.start.equals(machine.top().site());
    }

    public static boolean endsAt(Machine machine) {
        return machine.assertion != null
                && machine.assertion.end.equals(machine.top().site());
    }
}
