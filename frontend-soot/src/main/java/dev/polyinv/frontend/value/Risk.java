package dev.polyinv.frontend.value;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.language.Hazard;
import java.util.Optional;
import org.objectweb.asm.Type;

/**
 * An operation of the code, and the hazard that it may come to.
 *
 * @param operand the type of its first operand, or of an array's element
 * @param call the call by which the code makes it, if it is within the JDK
 * @param method the method that holds the instruction or the call
 * @param line its line there, or 0
 * @param outerLine the line that leads to it in the source file of the method that was called first, or 0
 */
public record Risk(
        Hazard hazard,
        Act act,
        Type operand,
        Type result,
        Optional<Reference> call,
        Method method,
        int line,
        int outerLine) {
    /** What the operation does. */
    public enum Act {
        ADD("+"),
        SUBTRACT("-"),
        MULTIPLY("*"),
        DIVIDE("/"),
        REMAINDER("%"),
        SHIFT("<<"),
        NEGATE("-"),
        CAST(""),
        FUNCTION(""),
        LOAD(""),
        STORE(""),
        ASSERT("");

        public final String symbol;

        Act(String symbol) {
            this.symbol = symbol;
        }
    }

    /** Such as {@code int +}, {@code cast of int to short} or {@code Math.sqrt}. */
    public String operation() {
        return call.map(Reference::toString).orElseGet(() -> switch (act) {
            case CAST -> "cast of " + operand.getClassName() + " to " + result.getClassName();
            case NEGATE -> operand.getClassName() + " negation";
            case LOAD -> "array read";
            case STORE -> "array write";
            case ASSERT -> "assert";
            default -> operand.getClassName() + " " + act.symbol;
        });
    }

    /** What goes wrong, such as "`int +` wraps around". */
    public String failure() {
        return switch (hazard) {
            case NONFINITE -> "`" + operation() + "` gives NaN or an infinity";
            case WRAP ->
                act != Act.CAST
                        ? "`" + operation() + "` wraps around"
                        : (call.isPresent() ? "`" + operation() + "`" : "a " + operation())
                                + " is given a value that is out of range";
            case EXCEPTION ->
                act == Act.DIVIDE || act == Act.REMAINDER
                        ? "`" + operation() + "` divides by zero"
                        : "the index of " + (call.isPresent() ? "`" + operation() + "`" : "an " + operation())
                                + " is out of bounds";
            case ASSERT -> "an `assert` fails";
        };
    }

    /** Whether a replay can test it. It can't see an operation that a method reference makes deep within a call. */
    public boolean isTestable() {
        return call.stream()
                .allMatch(callee -> callee.owner().startsWith("java/")
                        && (hazard == Hazard.EXCEPTION || !callee.descriptor().contains(";")));
    }

    public Spot spot() {
        return new Spot(
                outerLine,
                Optional.of(hazard),
                operation(),
                failure() + (line == outerLine ? "" : " in " + method + (line > 0 ? ", at its line " + line : "")));
    }
}
