package dev.polyinv.check.cells;

import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.List;

/** A clause over the followed variables, prepared for one piece after another. */
public final class PreparedClause {
    private final List<Inequality> alternatives;
    private final List<AffineEvaluator> excesses;

    /** The clause must read only these variables. */
    public PreparedClause(Clause clause, List<Integer> variables) {
        this.alternatives = clause.alternatives();
        this.excesses = alternatives.stream()
                .map(alternative -> new AffineEvaluator(alternative.excess(), variables::indexOf))
                .toList();
    }

    /** True only if one alternative holds throughout the piece. */
    public boolean holdsOn(Piece piece) {
        for (int i = 0; i < excesses.size(); i++) {
            AffineEvaluator excess = excesses.get(i);
            if (admits(i, excess.range(piece::row).hi())
                    || admits(
                            i,
                            excess.on(piece::row)
                                    .rangeGiven(piece.constraints())
                                    .hi())) {
                return true;
            }
        }
        return false;
    }

    private boolean admits(int alternative, double highest) {
        return alternatives.get(alternative).admitsSign((int) Math.signum(highest));
    }
}
