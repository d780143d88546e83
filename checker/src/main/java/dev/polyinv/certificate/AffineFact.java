package dev.polyinv.certificate;

/** Its rule is not written yet, so it adds nothing. */
public record AffineFact() implements Fact {}
