package dev.polyinv.frontend.concrete;

/** An object with no fields: a logger, a locale, or the caller's own callback. An abstract method does nothing, or reads a clock that has this many nanoseconds to a tick. */
public record StandIn(LinkedClass type, long unit) {}
