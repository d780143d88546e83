package dev.polyinv.model;

/** A state variable, under the name that annotations and reports use. */
public record Variable(String name, NumberType type) {}
