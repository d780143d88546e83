package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Method;
import java.util.List;

/**
 * The part of the client that the interpreter plays. All that other code can do is left to the effects analysis.
 *
 * @param type the class whose objects it makes
 * @param calls the methods that it calls
 */
public record Client(Usage form, String type, List<Method> calls) {}
