package dev.polyinv.engine;

import dev.polyinv.engine.affine.AffineProver;
import dev.polyinv.engine.cells.CellProver;
import dev.polyinv.engine.global.GlobalProver;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.sublevel.SublevelProver;

final class Provers {
    private Provers() {}

    static Prover affine() {
        return new AffineProver();
    }

    static Prover cells() {
        return new CellProver();
    }

    static Prover sos(Settings.Program program) {
        return program == Settings.Program.GLOBAL ? new GlobalProver() : new SublevelProver();
    }
}
