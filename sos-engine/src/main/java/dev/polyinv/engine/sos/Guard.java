package dev.polyinv.engine.sos;

import java.util.function.ToDoubleFunction;

/**
 * The condition g(z) ≥ 0. Its scale is immaterial.
 *
 * @param support a space that holds g; the smaller it is, the richer the multiplier that g gets
 */
public record Guard(ToDoubleFunction<double[]> value, Basis support) {}
