package dev.polyinv.check.error;

import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Pps;

/** Words the reasons why a step has no bound on its error. */
final class ErrorObstacles {
    private ErrorObstacles() {}

    /** Names the first node that isn't known to be finite in both runs. */
    static UnmetObligation undefined(DifferenceModel tangent, Pps system) {
        for (int k = 0; k < tangent.values.length; k++) {
            Instruction node = tangent.pair.nodes.get(k);
            if (tangent.exact[k].isBounded() && Double.isFinite(tangent.errors[k])) {
                continue;
            }
            if (node instanceof Input input) {
                return new UnmetObligation("`" + input.name() + "` has no range. Give it one with @Assume");
            } else if (node instanceof Load load) {
                return new UnmetObligation("`" + system.name(load.variable()) + "` is not shown to be bounded");
            } else if (node instanceof Compute compute) {
                return new UnmetObligation("an operation" + at(compute.line())
                        + " may overflow or have no value, on the JVM or in exact arithmetic, as a quotient does near a"
                        + " zero divisor. Keep its operands away from there with @Assume");
            }
        }
        return new UnmetObligation("the error of a step is not finite. Narrow the ranges with @Assume");
    }

    static UnmetObligation parted(Pair pair) {
        return new UnmetObligation(
                "rounding may flip the test" + at(pair.line())
                        + ", and the exact run then goes on in another mode, or for another number of turns."
                        + " Test an input or a whole number there, or ask for the error of the value that is tested in a method of its own");
    }

    private static String at(int line) {
        return line > 0 ? " at line " + line : "";
    }
}
