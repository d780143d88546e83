package dev.polyinv.analyzer;

import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Subject;

/** One claim, with the method or class that it is about and all that is assumed there. */
public record Job(Subject subject, Claim claim) {}
