package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.concrete.DecodedInstruction;
import dev.polyinv.frontend.concrete.Surroundings;
import java.util.Map;
import org.objectweb.asm.Type;

/**
 * All that a test needs to do the harm.
 *
 * @param receiver the type by which the caller knows the object
 * @param replaced the calls of the system's clock, and the sleeps, that the test must take over
 * @param ownsClock whether the test keeps the time itself. Otherwise it really sleeps through each pause
 */
public record Demonstration(
        Scenario scenario,
        Type receiver,
        Symptom symptom,
        Map<DecodedInstruction, Surroundings.Timing> replaced,
        boolean ownsClock) {}
