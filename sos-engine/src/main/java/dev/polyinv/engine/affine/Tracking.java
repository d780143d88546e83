package dev.polyinv.engine.affine;

import dev.polyinv.transition.Detail;
import java.util.Set;

/** The variables to track, and how to read the steps. */
record Tracking(Set<Integer> variables, Detail detail, boolean averaged) {}
