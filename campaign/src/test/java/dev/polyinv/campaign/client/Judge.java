package dev.polyinv.campaign.client;

import com.google.common.collect.Range;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares the states that runs reach with a promise, at the places where the promise applies. */
final class Judge {
    private final Promise promise;
    private final List<String> locals;
    private final boolean namesResult;
    private final boolean aboutLoop;
    private final boolean endless;
    private int comparisons;
    private Optional<String> breach = Optional.empty();

    Judge(Target target, Promise promise) {
        this.promise = promise;
        locals = target.locals();
        List<String> named = Expression.roots(
                String.join(" ", promise.bounded() ? promise.ranges().keySet() : promise.clauses()));
        namesResult = named.contains("result");
        aboutLoop = !namesResult
                && target.method().flatMap(Bytecode::mainLoop).isPresent()
                && !Collections.disjoint(named, locals);
        endless = target.method().filter(method -> !Bytecode.returns(method)).isPresent();
    }

    boolean isAboutLoop() {
        return aboutLoop;
    }

    void atLoopHead(Scope scope) {
        // A field of the same name must not stand in for a local that is out of scope.
        Expression.Names names = name -> {
            if (isLocal(name) && !scope.locals().containsKey(Expression.root(name))) {
                throw new Unreadable(name);
            }
            return scope.valueOf(name);
        };
        if ((aboutLoop || (endless && !namesResult)) && clauses(names, "at the loop head")) {
            ranges(names, "at the loop head");
        }
    }

    /** The scope has the result, and the numbers that were passed. */
    void afterReturn(Scope scope) {
        if (!aboutLoop) {
            clauses(
                    name -> scope.locals().containsKey(name) ? scope.valueOf(name) : field(scope, name),
                    "after a call");
            ranges(name -> field(scope, name), "after a call");
        }
    }

    void betweenCalls(Scope scope) {
        if (!aboutLoop) {
            clauses(name -> field(scope, name), "between calls");
            if (!namesResult) {
                ranges(name -> field(scope, name), "between calls");
            }
        }
    }

    /** For a bare invariant, the fields that hold a NaN or an infinity. */
    Set<String> unbounded(Scope scope) {
        Set<String> names = new HashSet<>();
        for (Field field : promise.bounded() && !aboutLoop ? Reach.fields(scope.owner()) : List.<Field>of()) {
            if ((scope.self() != null || Modifier.isStatic(field.getModifiers()))
                    && !isFinite(Reach.read(field, scope.self()))) {
                names.add(field.getName());
            }
        }
        return names;
    }

    void stillBounded(Scope scope, Set<String> unboundedBefore) {
        unbounded(scope).stream()
                .filter(name -> !unboundedBefore.contains(name))
                .forEach(name -> fail("`" + name + "` is not finite after a call, though the state is bounded"));
    }

    private static boolean isFinite(@Nullable Object value) {
        if (value != null && value.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(value)).allMatch(k -> isFinite(Array.get(value, k)));
        }
        return !(value instanceof Double || value instanceof Float) || Double.isFinite(((Number) value).doubleValue());
    }

    private Object field(Scope scope, String name) throws Unreadable {
        if (isLocal(name)) {
            throw new Unreadable(name);
        }
        return scope.valueOf(name);
    }

    private boolean isLocal(String name) {
        return locals.contains(Expression.root(name));
    }

    /** Whether all the clauses have a value here. */
    private boolean clauses(Expression.Names names, String place) {
        boolean all = true;
        for (String clause : promise.clauses()) {
            try {
                if (!Expression.holds(clause, names)) {
                    StringBuilder values = new StringBuilder();
                    for (String name : Expression.names(clause)) {
                        values.append(", ").append(name).append(" = ").append(names.valueOf(name));
                    }
                    fail("`" + clause + "` is false " + place + values);
                }
                comparisons++;
            } catch (Unreadable e) {
                all = false;
            }
        }
        return all;
    }

    private void ranges(Expression.Names names, String place) {
        for (Map.Entry<String, Range<Double>> range : promise.ranges().entrySet()) {
            String name = range.getKey();
            if (valueOf(name, names).orElse(null) instanceof Number value) {
                comparisons++;
                // Adding zero drops the sign of a zero, which Double's order would tell apart.
                if (!range.getValue().contains(value.doubleValue() + 0.0)) {
                    fail("`%s` is %s %s, outside its range %s".formatted(name, value, place, range.getValue()));
                }
            }
        }
    }

    private static Optional<Object> valueOf(String name, Expression.Names names) {
        try {
            return Expression.names(name).equals(List.of(name)) ? Optional.of(names.valueOf(name)) : Optional.empty();
        } catch (Unreadable e) {
            return Optional.empty();
        }
    }

    private void fail(String message) {
        breach = breach.or(() -> Optional.of(message));
    }

    int comparisons() {
        return comparisons;
    }

    Optional<String> breach() {
        return breach;
    }
}
