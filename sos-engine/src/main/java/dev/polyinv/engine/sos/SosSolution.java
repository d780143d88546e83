package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.ImmutableDoubleArray;

/**
 * Unknowns that satisfy every identity of a program, up to the residual.
 *
 * @param residual the largest error of any identity at any of its sample points
 * @param squares the terms of each identity, in the program's order. A multiplier may have none, or several.
 */
public record SosSolution(
        ImmutableDoubleArray unknowns,
        double objective,
        double residual,
        ImmutableList<ImmutableList<SosTerm>> squares) {}
