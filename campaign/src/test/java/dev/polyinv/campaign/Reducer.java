package dev.polyinv.campaign;

import dev.polyinv.campaign.Campaign.Fault;
import dev.polyinv.campaign.generate.Program;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Deletes statements and blocks from a program for as long as its fault stays. */
final class Reducer {
    /** The package, the import and the line that opens the class. */
    private static final int FIXED_LINES = 3;

    private Reducer() {}

    /** @param trial gives the fault of a program, or nothing if it has none or doesn't compile */
    static Fault reduce(Fault original, Function<Program, Optional<Fault>> trial) {
        Fault fault = original;
        // From the end, so that the uses of a variable go before its declaration.
        for (int first = (int) fault.program().source().lines().count() - 1; first >= FIXED_LINES; first--) {
            List<String> lines =
                    new ArrayList<>(fault.program().source().lines().toList());
            String line = lines.get(first).strip();
            if (!line.startsWith("}") && !line.startsWith("@") && !line.contains("/*?") && !line.startsWith("public")) {
                lines.subList(first, endOfBlock(lines, first)).clear();
                fault = trial.apply(fault.program().withSource(String.join("\n", lines)))
                        .filter(smaller -> smaller.disagreement().kind()
                                == original.disagreement().kind())
                        .orElse(fault);
            }
        }
        return fault;
    }

    private static int endOfBlock(List<String> lines, int first) {
        int end = first;
        int depth = 0;
        do {
            String line = lines.get(end++).strip();
            depth += (line.endsWith("{") ? 1 : 0) - (line.startsWith("}") ? 1 : 0);
        } while (depth > 0);
        return end;
    }
}
