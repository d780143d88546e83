package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.language.Name;
import java.util.List;
import java.util.Optional;

/**
 * What is run, and where the property must hold.
 *
 * @param calls the methods that are called once the constructor is done
 * @param watched the names of the property and of the templates. With none, the property is that the state is bounded
 * @param loops in form {@code LOOP}, the loops of the method at whose heads all the names are in scope
 */
public record Plan(Subject subject, Form form, List<Method> calls, List<Name> watched, boolean bare, List<Loop> loops) {
    public enum Form {
        /** One call of a method, with the property at its loop heads. */
        LOOP,
        /** One method called again and again, with the property between the calls. */
        STEP,
        /** Any calls of the methods of a class. */
        CLASS
    }

    public String type() {
        return subject.className();
    }

    /** Whether a method runs only to make the receiver. */
    boolean isAuxiliary(Method method) {
        return method.isConstructor() && !calls.contains(method);
    }

    /** The method that counts as the source of values from outside that belong to no call. */
    Method supplier(Program program) {
        return calls.stream()
                .findFirst()
                .or(() -> program.methodsOf(type()).stream().findFirst())
                .orElseThrow(() -> new Invalid(subject.name() + " has no code."));
    }

    /** Empty for a class. */
    public Optional<Method> method() {
        return form == Form.CLASS ? Optional.empty() : Optional.of(calls.get(0));
    }
}
