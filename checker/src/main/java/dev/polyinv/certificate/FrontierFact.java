package dev.polyinv.certificate;

import dev.polyinv.transition.Detail;

/**
 * A box for each location is pushed forward from the start, up to step {@code last}.
 *
 * @param images the most branches that may be followed in all
 */
public record FrontierFact(Detail detail, int last, int images) implements TimedFact {}
