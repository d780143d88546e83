package dev.polyinv.engine;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.DriftFact;
import dev.polyinv.certificate.ErrorFact;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.FlowpipeFact;
import dev.polyinv.certificate.HorizonFact;
import dev.polyinv.certificate.LureFact;
import dev.polyinv.certificate.PolytopeFact;
import dev.polyinv.certificate.PowerFact;
import dev.polyinv.certificate.RelationFact;
import dev.polyinv.certificate.SplitFact;
import dev.polyinv.certificate.StepwiseFact;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.certificate.TwinFact;
import dev.polyinv.certificate.WindowFact;
import dev.polyinv.check.Proof;
import dev.polyinv.polynomial.Polynomial;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Says what a proof is made of. It reads only the proof, so a stored certificate is described like a new one. */
final class Descriptions {
    private Descriptions() {}

    /** The dearest rule that was used. A box that holds its own image is one cell that comes home in one step. */
    static String prover(Proof proof) {
        List<Fact> facts = leaves(proof.known().facts()).toList();
        if (facts.stream().anyMatch(fact -> fact instanceof ErrorFact || fact instanceof TwinFact)) {
            return "error";
        }
        if (facts.stream().anyMatch(SublevelFact.class::isInstance)) {
            return "sos";
        }
        if (facts.stream().anyMatch(PolytopeFact.class::isInstance)) {
            return "polytopes";
        }
        if (facts.stream().anyMatch(fact -> fact instanceof FlowpipeFact || fact instanceof StepwiseFact)) {
            return "flowpipe";
        }
        if (facts.stream().anyMatch(fact -> fact instanceof RelationFact || fact instanceof HorizonFact)
                && facts.stream().noneMatch(fact -> fact instanceof AffineFact || fact instanceof CellFact)) {
            return "relations";
        }
        boolean affine = facts.stream()
                        .anyMatch(fact -> fact instanceof AffineFact
                                || fact instanceof LureFact
                                || fact instanceof PowerFact
                                || fact instanceof DriftFact)
                && facts.stream().noneMatch(CellFact.class::isInstance);
        return affine ? "affine" : "cells";
    }

    static OptionalInt degree(Proof proof) {
        return leaves(proof.known().facts())
                .flatMap(fact -> fact instanceof SublevelFact sublevel ? sublevel.places().stream() : Stream.empty())
                .mapToInt(place -> place.polynomials().stream()
                        .mapToInt(Polynomial::degree)
                        .max()
                        .orElse(0))
                .max();
    }

    private static Stream<Fact> leaves(List<Fact> facts) {
        return facts.stream()
                .flatMap(fact -> fact instanceof SplitFact split
                        ? Stream.concat(leaves(split.below()), leaves(split.above()))
                        : fact instanceof WindowFact window ? leaves(window.facts()) : Stream.of(fact));
    }
}
