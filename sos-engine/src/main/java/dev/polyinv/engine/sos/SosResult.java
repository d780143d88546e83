package dev.polyinv.engine.sos;

import dev.polyinv.engine.sdp.Termination;
import java.util.Optional;

/**
 * How a solve ended.
 *
 * @param solution the best iterate whose residual was small enough. A solve that stalled or ran out of time may have
 *     one too.
 * @param bytes the memory that the program needs, by estimate
 */
public record SosResult(Termination outcome, Optional<SosSolution> solution, int iterations, long bytes) {}
