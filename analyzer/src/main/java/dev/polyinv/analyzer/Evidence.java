package dev.polyinv.analyzer;

import dev.polyinv.engine.Verdict;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;

/** What an outcome was made from: the extracted system, and the engine's verdict with its proof and its runs. */
public record Evidence(Pps system, Property property, Verdict verdict) {}
