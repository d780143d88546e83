package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.annotation.Declared;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.heap.Supplies;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.language.Spelling;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The arguments of the calls that a plan makes. A machine keeps them among its roots, as they were passed. */
final class CallArguments {
    /** A concrete run asks at each call. */
    private record Split(
            String label, List<LocalVariable> all, List<LocalVariable> constant, List<LocalVariable> fresh) {}

    private final Plan plan;
    private final Map<Method, Split> splits = new HashMap<>();

    CallArguments(Plan plan) {
        this.plan = plan;
        List<String> parameters = plan.calls().stream()
                .flatMap(method -> method.parameters().stream())
                .flatMap(parameter -> parameter.names().stream())
                .toList();
        for (String constant : plan.subject().constants()) {
            if (!parameters.contains(constant)) {
                throw new Invalid("`" + constant + "` is named as a constant, but is no parameter."
                        + Spelling.suggestion(constant, parameters) + " The parameters are: "
                        + String.join(", ", parameters) + ".");
            }
        }
    }

    /** The parameters that are the same at every call. */
    List<LocalVariable> constant(Method method) {
        return split(method).constant;
    }

    List<LocalVariable> fresh(Method method) {
        return split(method).fresh;
    }

    private Split split(Method method) {
        return splits.computeIfAbsent(method, key -> {
            List<LocalVariable> all = method.parameters();
            List<LocalVariable> constant = findConstant(method);
            return new Split(
                    method.label(),
                    all,
                    constant,
                    all.stream().filter(each -> !constant.contains(each)).toList());
        });
    }

    private List<LocalVariable> findConstant(Method method) {
        List<String> declared =
                plan.form() == Usage.CLASS ? Declared.on(method.node()).constants() : List.of();
        return method.parameters().stream()
                .filter(parameter -> plan.form() != Usage.LOOP && !method.isConstructor())
                .filter(parameter -> parameter.names().stream()
                        .anyMatch(name -> declared.contains(name)
                                || plan.subject().constants().contains(name)))
                .toList();
    }

    /** An argument of a constructor goes by a name such as {@code Filter(gain)}, which no other input has. */
    void supply(Supplies supplies, Machine machine, Method method, List<LocalVariable> parameters) {
        for (LocalVariable parameter : parameters) {
            String name = plan.isAuxiliary(method)
                    ? Program.simpleName(method.owner()) + "(" + parameter.name() + ")"
                    : parameter.name();
            machine.roots.put(
                    key(method, parameter), supplies.supply(machine, new Outside(method, name), parameter.type()));
        }
    }

    void forgetFresh(Machine machine, Method method) {
        fresh(method).forEach(parameter -> machine.roots.remove(key(method, parameter)));
    }

    /** Those that have values now, by all of their names. */
    Map<String, Found> of(Machine machine, Method method) {
        Map<String, Found> arguments = new LinkedHashMap<>();
        for (LocalVariable parameter : split(method).all) {
            Optional.ofNullable(machine.roots.get(key(method, parameter)))
                    .ifPresent(value -> parameter
                            .names()
                            .forEach(name -> arguments.putIfAbsent(name, new Found(value, parameter.type()))));
        }
        return arguments;
    }

    /** In the order of a call, the receiver first. */
    List<Value> inOrder(Machine machine, Method method) {
        Stream<String> receiver = method.isStatic() ? Stream.empty() : Stream.of(Machine.RECEIVER);
        return Stream.concat(receiver, split(method).all.stream().map(parameter -> key(method, parameter)))
                .map(machine.roots::get)
                .toList();
    }

    private String key(Method method, LocalVariable parameter) {
        return plan.method().equals(Optional.of(method))
                ? parameter.name()
                : split(method).label + ":" + parameter.name();
    }
}
