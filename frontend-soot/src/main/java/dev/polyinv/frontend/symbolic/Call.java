package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.code.SourceText;
import java.util.List;
import java.util.Optional;

/**
 * A call that is about to be made.
 *
 * @param target the method that runs if that is certain, else the one that the call names, unless it is missing
 * @param arguments the receiver first, if there is one
 *
 */
public record Call(
        Reference reference, Optional<Method> target, boolean hasReceiver, List<Value> arguments, SourceText text) {

    /** The arguments without the receiver. */
    public List<Value> declaredArguments() {
        return arguments.subList(hasReceiver ? 1 : 0, arguments.size());
    }

    /** The name of the input that stands for its result, such as {@code sensor()} or {@code clock.elapsed()}. */
    public String inputName() {
        String receiver = text.receiver();
        return (receiver.isEmpty() || receiver.equals(Supplies.RECEIVER) ? "" : receiver + ".") + reference.name()
                + "()";
    }
}
