package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.code.SourceText;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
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

    /** The reference, in the class that declares its target. */
    public Reference resolved() {
        return new Reference(
                target.map(Method::owner).orElse(reference.owner()), reference.name(), reference.descriptor());
    }

    public Call withArguments(List<Value> others) {
        return new Call(reference, target, hasReceiver, others, text);
    }

    /** The arguments without the receiver. */
    public List<Value> declaredArguments() {
        return arguments.subList(hasReceiver ? 1 : 0, arguments.size());
    }

    /** The name of the input that stands for its result, such as {@code sensor()} or {@code clock.elapsed()}. */
    public String inputName() {
        String receiver = text.receiver();
        return (receiver.isEmpty() || receiver.equals(Machine.RECEIVER) ? "" : receiver + ".") + reference.name()
                + "()";
    }

    public boolean hasFloatingArgument() {
        return arguments.stream()
                .anyMatch(each -> each instanceof Term term && !term.type().isWhole());
    }
}
