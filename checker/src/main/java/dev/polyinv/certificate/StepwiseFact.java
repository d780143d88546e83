package dev.polyinv.certificate;

/**
 * A flowpipe that keeps the steps apart.
 *
 * @param last no run is followed past this step, which is {@link Long#MAX_VALUE} if all end or are trapped
 */
public record StepwiseFact(FlowpipeFact flowpipe, long last) implements TimedFact {}
