package dev.polyinv.frontend.harm;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.objectweb.asm.Type;

/** An expression that a caller writes. */
public sealed interface Operand {
    /** A parameter, and whether it configures an object or feeds it. */
    record Parameter(Method method, int index, boolean isSetting) {
        public String name() {
            return method.parameters().get(index).name();
        }
    }

    /** A number, a boolean, or the ordinal of an enum's constant. */
    record Amount(Type type, double value, Parameter parameter) implements Operand {
        Amount with(double other) {
            return new Amount(type, other, parameter);
        }
    }

    /** The time on the caller's clock, in units of so many nanoseconds. */
    record Now(Type type, long unit, Parameter parameter) implements Operand {}

    record StringLiteral(String value) implements Operand {}

    record Shared(Field field) implements Operand {}

    record ArrayOf(Type type, List<Operand> elements) implements Operand {}

    /** A lambda that does nothing, or that reads the caller's clock if the unit isn't 0. */
    record CallerLambda(Type type, int arity, long unit) implements Operand {}

    /** An instance method with no receiver is called on the audited object. */
    record Invocation(Method method, Optional<Operand> receiver, List<Operand> arguments) implements Operand {
        @Override
        public Invocation map(Function<Amount, Operand> change) {
            return new Invocation(
                    method,
                    receiver.map(each -> each.map(change)),
                    arguments.stream().map(each -> each.map(change)).toList());
        }

        Invocation on(Operand object) {
            return new Invocation(method, Optional.of(object), arguments);
        }
    }

    @CanIgnoreReturnValue
    default Operand map(Function<Amount, Operand> change) {
        if (this instanceof ArrayOf array) {
            return new ArrayOf(
                    array.type,
                    array.elements.stream().map(each -> each.map(change)).toList());
        }
        return this instanceof Amount amount ? change.apply(amount) : this;
    }

    /** In the order in which {@link #map} meets them. */
    default List<Amount> amounts() {
        List<Amount> found = new ArrayList<>();
        map(amount -> {
            found.add(amount);
            return amount;
        });
        return found;
    }
}
