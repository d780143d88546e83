package dev.polyinv.certificate;

/**
 * The system takes no input and has only one run, which is followed bit for bit up to step {@code last}.
 *
 * @param cut a step at which a span is to begin
 */
public record RunFact(long last, long cut) implements TimedFact {}
