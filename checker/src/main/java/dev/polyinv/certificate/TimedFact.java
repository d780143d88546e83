package dev.polyinv.certificate;

/** A claim about the states that runs reach at some of the steps. */
public sealed interface TimedFact extends Fact
        permits FrontierFact, DriftFact, PowerFact, RunFact, StepwiseFact, WindowFact {}
