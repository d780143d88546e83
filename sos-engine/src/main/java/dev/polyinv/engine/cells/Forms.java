package dev.polyinv.engine.cells;

import dev.polyinv.check.cells.Form;
import dev.polyinv.check.cells.Piece;

/** Measures the parts of an affine form. A piece's symbols are its origins, then its inputs, then its errors. */
final class Forms {
    private Forms() {}

    /** The part that is due to linearization and rounding. */
    static double error(Form form, Piece piece) {
        int first = piece.symbols().origins() + piece.symbols().inputs();
        return form.error() + size(form, first, first + piece.symbols().errors());
    }

    /** The part that is due to these symbols. */
    static double size(Form form, int from, int to) {
        double sum = 0;
        for (int symbol = from; symbol < to; symbol++) {
            sum += Math.abs(form.term(symbol));
        }
        return sum;
    }
}
