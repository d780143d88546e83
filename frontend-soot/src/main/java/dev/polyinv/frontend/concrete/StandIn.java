package dev.polyinv.frontend.concrete;

/** The caller's own object of an interface. Its method does nothing, or reads a clock that has this many nanoseconds to a tick. */
public record StandIn(LinkedClass type, long unit) {}
