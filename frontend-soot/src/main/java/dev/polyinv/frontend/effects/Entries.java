package dev.polyinv.frontend.effects;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.CallGraph.CallSite;
import dev.polyinv.frontend.effects.Reach.Indirectly;
import dev.polyinv.frontend.value.Header;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Goes back from a method that uses the field of an object to the nearest methods that the client or the JVM can call. */
final class Entries {
    private record Activation(Method method, boolean onThis) {}

    private final Program program;
    private final CallGraph calls;
    private final Client client;
    private final Footprint footprint;

    /** The interpreter's objects that other code may come to call. */
    private final Set<Header> escaped;

    private final Map<List<Object>, Set<Method>> known = new HashMap<>();
    private final Map<Method, Set<String>> typesAbove = new HashMap<>();
    private final Map<Method, List<Method>> above = new HashMap<>();

    Entries(Program program, CallGraph calls, Client client, Footprint footprint, Set<Header> escaped) {
        this.program = program;
        this.calls = calls;
        this.client = client;
        this.footprint = footprint;
        this.escaped = escaped;
    }

    /**
     * The subject's own calls are among them, but not the code that first makes the object.
     *
     * @param onThis whether the method uses the object as its own receiver
     */
    Set<Method> of(Method method, boolean onThis, Header object) {
        return known.computeIfAbsent(List.of(method, onThis, object), key -> {
            Predicate<Activation> passes = each -> mayUse(each, object) && !isEntry(each, object);
            return Streams.stream(Traverser.<Activation>forGraph(each -> passes.test(each) ? callers(each) : List.of())
                            .breadthFirst(new Activation(method, onThis)))
                    .filter(each -> mayUse(each, object) && isEntry(each, object))
                    .map(Activation::method)
                    .collect(toCollection(LinkedHashSet::new));
        });
    }

    /** The ways in which a method may come to be called that no instruction shows, other than through the subject's calls. */
    Set<Indirectly> indirectCalls(Method method) {
        Set<Indirectly> ways = EnumSet.noneOf(Indirectly.class);
        List<Method> above = above(method);
        for (Method each : above) {
            if (above.size() > CallGraph.MAX_METHODS
                    || calls.callers(each).stream()
                            .anyMatch(site -> site.instruction() instanceof InvokeDynamicInsnNode)) {
                return EnumSet.allOf(Indirectly.class);
            }
            program.overridden(each)
                    .forEach(declared ->
                            ways.add(program.isJdk(declared.owner()) ? Indirectly.BY_THE_JDK : Indirectly.OTHERWISE));
        }
        if (initialisersAbove(method).stream().anyMatch(type -> !program.isSubtype(client.type(), type))) {
            ways.add(Indirectly.OTHERWISE);
        }
        return ways;
    }

    /** The classes whose static initialisers may come to a method. */
    List<String> initialisersAbove(Method method) {
        List<Method> above = above(method);
        return above.size() > CallGraph.MAX_METHODS
                ? List.of("")
                : above.stream()
                        .filter(Method::isClassInitialiser)
                        .map(Method::owner)
                        .toList();
    }

    /** A method and all that may call it, up to one more than the limit. */
    private List<Method> above(Method method) {
        return above.computeIfAbsent(
                method,
                key -> Streams.stream(Traverser.<Method>forGraph(
                                        each -> client.calls().contains(each)
                                                ? List.of()
                                                : calls.callers(each).stream()
                                                        .map(CallSite::caller)
                                                        .toList())
                                .breadthFirst(method))
                        .filter(each -> !client.calls().contains(each))
                        .limit(CallGraph.MAX_METHODS + 1)
                        .toList());
    }

    /** Whether the client can name a method. */
    boolean isAccessible(Method method) {
        return !method.has(Opcodes.ACC_PRIVATE)
                && (!method.has(Opcodes.ACC_SYNTHETIC) || method.has(Opcodes.ACC_BRIDGE))
                && !(program.isHidden(method.owner())
                        && program.subtypes(method.owner()).stream().allMatch(program::isHidden));
    }

    /** Whether it is the body of a lambda, or an override in a hidden class, which anyone with the object can call. */
    boolean isCalledIndirectly(Method method) {
        return isHiddenOverride(method)
                || calls.callers(method).stream().anyMatch(site -> site.instruction() instanceof InvokeDynamicInsnNode);
    }

    /** Whether a lambda or an object of one of these types may come to a method, even through the subject's own calls. */
    boolean mayBeCalledAs(Method method, Set<String> interfaces) {
        return !interfaces.isEmpty()
                && typesAbove
                        .computeIfAbsent(
                                method,
                                key -> Streams.stream(Traverser.<Method>forGraph(each -> calls.callers(each).stream()
                                                        .map(CallSite::caller)
                                                        .toList())
                                                .breadthFirst(method))
                                        .limit(CallGraph.MAX_METHODS)
                                        .flatMap(each -> Stream.concat(
                                                program.overridden(each).stream()
                                                        .filter(declared ->
                                                                !client.calls().contains(each))
                                                        .map(Method::owner),
                                                calls.callers(each).stream()
                                                        .filter(site ->
                                                                !client.calls().contains(site.caller()))
                                                        .flatMap(site -> site.instruction()
                                                                        instanceof InvokeDynamicInsnNode lambda
                                                                ? Stream.of(Type.getReturnType(lambda.desc)
                                                                        .getInternalName())
                                                                : Stream.empty())))
                                        .collect(toSet()))
                        .stream()
                        .anyMatch(type -> interfaces.stream().anyMatch(called -> program.isSubtype(type, called)));
    }

    private boolean isHiddenOverride(Method method) {
        return program.isHidden(method.owner()) && !program.overridden(method).isEmpty();
    }

    private boolean mayUse(Activation activation, Header object) {
        Method method = activation.method;
        boolean isReceiver = footprint.receivers.contains(object);
        boolean inSubclass = (isReceiver || object.isOutside()) && program.isSubtype(method.owner(), object.type());
        if (method.isClassInitialiser() && !footprint.unfollowed.contains(method.owner())) {
            return object.holdsStatics()
                    ? !object.type().equals(method.owner())
                    : !(footprint.enumConstants.contains(object) && program.isSubtype(object.type(), method.owner()));
        } else if (method.isConstructor() && isReceiver && !client.calls().contains(method)) {
            return !activation.onThis
                    || (inSubclass
                            && footprint.receivers.stream()
                                    .noneMatch(each -> each.type().equals(method.owner())));
        }
        return !activation.onThis
                || (!method.isConstructor() && (inSubclass || program.isSubtype(object.type(), method.owner())));
    }

    private boolean isEntry(Activation activation, Header object) {
        Method method = activation.method;
        if (client.calls().contains(method) || method.isClassInitialiser()) {
            return true;
        } else if (activation.onThis
                && method.isVirtual()
                && !object.isOutside()
                && program.isSubtype(object.type(), method.owner())
                && !program.dispatch(object.type(), method).equals(Optional.of(method))) {
            return false;
        }
        return isAccessible(method)
                || escaped.stream()
                        .anyMatch(each -> each.lambda()
                                .map(lambda -> program.resolve(lambda.target()).equals(Optional.of(method)))
                                .orElseGet(() -> program.isSubtype(each.type(), method.owner())
                                        && !program.overridden(method).isEmpty()));
    }

    /** Whoever makes a lambda, or an object of a hidden class, is taken to call it. */
    private List<Activation> callers(Activation activation) {
        Method method = activation.method;
        boolean isHiddenOverride = isHiddenOverride(method);
        Stream<Activation> makers = program.methodsOf(method.owner()).stream()
                .filter(each -> isHiddenOverride && each.isConstructor())
                .flatMap(constructor -> calls.callers(constructor).stream())
                .map(site -> new Activation(site.caller(), false));
        Stream<Activation> direct = calls.callers(method).stream()
                .filter(site -> !isHiddenOverride
                        || !(site.instruction() instanceof MethodInsnNode call)
                        || program.isSubtype(call.owner, method.owner()))
                .map(site -> new Activation(
                        site.caller(),
                        activation.onThis
                                && site.instruction() instanceof MethodInsnNode
                                && calls.defUse(site.caller()).isOnThis(site.instruction())));
        return Stream.concat(direct, makers).toList();
    }
}
