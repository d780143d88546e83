package dev.polyinv.check.premise;

import dev.polyinv.polynomial.Interval;

/** On each run that takes a branch, the value at a position of it lies in a bounded range. */
public record Limit(int branch, int position, Interval range) {}
