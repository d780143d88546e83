package dev.polyinv.campaign.client;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A call that the client is about to make.
 *
 * @param own whether the property covers it: the step method, a method under a class invariant, or their constructor
 */
record Call(Executable code, @Nullable Object receiver, List<String> parameters, Conditions conditions, boolean own) {
    @Nullable
    Object invoke(Collection<@Nullable Object> arguments) throws ReflectiveOperationException {
        return code instanceof Method method
                ? method.invoke(receiver, arguments.toArray())
                : ((Constructor<?>) code).newInstance(arguments.toArray());
    }

    String text(Collection<@Nullable Object> arguments, Function<@Nullable Object, String> names) {
        String owner = code.getDeclaringClass().getSimpleName();
        String callee = code instanceof Method
                ? (receiver == null ? owner : names.apply(receiver)) + "." + code.getName()
                : "new " + owner;
        return arguments.stream()
                .map(value -> names.apply(value) + (value instanceof double[] array ? Arrays.toString(array) : ""))
                .collect(joining(", ", callee + "(", ")"));
    }
}
