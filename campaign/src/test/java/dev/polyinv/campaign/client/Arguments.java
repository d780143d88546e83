package dev.polyinv.campaign.client;

import dev.polyinv.campaign.generate.Dice;
import java.lang.reflect.Constructor;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses the arguments of a call: new values, what the client holds, new objects, callbacks and null. */
final class Arguments {
    /** Each try draws again only the parameters of one false clause. */
    private static final int TRIES = 60;

    private final Run run;
    private final Dice dice;
    private final Values values;
    private final Custody custody;
    private final Restrictions restrictions;

    Arguments(Run run, Dice dice, Values values, Custody custody, Restrictions restrictions) {
        this.run = run;
        this.dice = dice;
        this.values = values;
        this.custody = custody;
        this.restrictions = restrictions;
    }

    /** By name and in order; empty if none are found that meet the conditions. Those in {@code fixed} are kept. */
    Optional<Map<String, @Nullable Object>> choose(Call call, Map<String, @Nullable Object> fixed) {
        Map<String, @Nullable Object> chosen = new LinkedHashMap<>();
        List<String> again = call.parameters();
        for (int tries = 0; tries < TRIES; tries++) {
            for (int k = 0; k < call.parameters().size(); k++) {
                String name = call.parameters().get(k);
                if (again.contains(name)) {
                    chosen.put(name, fixed.containsKey(name) ? fixed.get(name) : argument(call, k));
                }
            }
            Scope scope = new Scope(call.code().getDeclaringClass(), call.receiver(), chosen);
            Optional<String> broken = call.conditions().onArguments().stream()
                    .filter(clause -> !Conditions.admits(clause, scope))
                    .findFirst();
            if (broken.isEmpty()) {
                return Optional.of(chosen).filter(all -> allows(call, all));
            }
            again = Expression.roots(broken.get());
        }
        return Optional.empty();
    }

    private boolean allows(Call call, Map<String, @Nullable Object> chosen) {
        if (chosen.entrySet().stream()
                .anyMatch(each -> each.getValue() == null && restrictions.barsNull(each.getKey()))) {
            return false;
        }
        Set<Object> frozen = call.own() && !(call.code() instanceof Constructor)
                ? custody.frozenForOthers(call.receiver())
                : custody.frozen();
        // A shallow clone of a frozen object has the same parts.
        boolean isClone = call.receiver() != null
                && frozen.stream().anyMatch(call.receiver().getClass()::isInstance)
                && !call.own()
                && !Collections.disjoint(Reach.from(call.receiver()), frozen);
        return !isClone
                && !frozen.contains(call.receiver())
                && chosen.values().stream().allMatch(value -> Collections.disjoint(Reach.from(value), frozen));
    }

    private @Nullable Object argument(Call call, int index) {
        String name = call.parameters().get(index);
        List<Double> edges = call.conditions().onArguments().stream()
                .filter(clause -> Expression.roots(clause).contains(name))
                .flatMap(clause -> Expression.literals(clause).stream())
                .toList();
        Class<?> type = call.code().getParameterTypes()[index];
        // Source code can't pass null for the outer instance of an inner class.
        boolean outer = index == 0 && type == call.code().getDeclaringClass().getEnclosingClass();
        return !type.isPrimitive() && !outer && dice.chance(0.08) ? null : value(type, edges);
    }

    @Nullable
    Object value(Class<?> type, List<Double> edges) {
        List<Object> fitting = custody.held().stream().filter(type::isInstance).toList();
        if (!fitting.isEmpty() && dice.chance(0.6)) {
            return dice.pick(fitting);
        } else if (type.isEnum() && type.getEnumConstants().length > 0) {
            return dice.pick(List.of(type.getEnumConstants()));
        } else if (type.isInterface()) {
            return restrictions.noOverrides() || type.isSealed() ? null : callback(type);
        } else if (Reach.isUnderTest(type) && !type.isArray()) {
            return run.construct(type);
        }
        Object value = values.draw(
                type == Object.class ? dice.pick(List.of(double[].class, double[][].class, String.class)) : type,
                edges);
        Reach.from(value).forEach(custody::made);
        return value;
    }

    private Object callback(Class<?> type) {
        return Proxy.newProxyInstance(
                Reach.isUnderTest(type) ? type.getClassLoader() : Arguments.class.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, given) -> {
                    if (method.getDeclaringClass() == Object.class) {
                        return method.getName().equals("toString")
                                ? "callback"
                                : method.getName().equals("equals") ? (Object) (proxy == given[0]) : (Object) 0;
                    }
                    run.callBack(given == null ? new Object[0] : given);
                    return values.draw(method.getReturnType(), List.of());
                });
    }
}
