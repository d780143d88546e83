package dev.polyinv.frontend.effects;

import static java.util.stream.Collectors.toCollection;

import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.value.Header;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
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

    /** The methods that opaque calls may run. The callbacks that these make may go anywhere. */
    private final Set<Method> unseen;

    private final Map<List<Object>, Set<Method>> known = new HashMap<>();

    Entries(
            Program program,
            CallGraph calls,
            Client client,
            Footprint footprint,
            Set<Header> escaped,
            Set<Method> unseen) {
        this.unseen = unseen;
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
                || makers(method).anyMatch(unseen::contains)
                || escaped.stream()
                        .anyMatch(each -> each.lambda()
                                .map(lambda -> program.resolve(lambda.target()).equals(Optional.of(method)))
                                .orElseGet(() -> program.isSubtype(each.type(), method.owner())
                                        && !program.overridden(method).isEmpty()));
    }

    /** The methods that make a lambda of this one, or an object of the hidden class in which it is an override. */
    private Stream<Method> makers(Method method) {
        return Stream.concat(
                        calls.callers(method).stream()
                                .filter(site -> site.instruction() instanceof InvokeDynamicInsnNode),
                        program.methodsOf(method.owner()).stream()
                                .filter(each -> each.isConstructor() && isHiddenOverride(method))
                                .flatMap(constructor -> calls.callers(constructor).stream()))
                .map(CallGraph.CallSite::caller);
    }

    /** Whoever makes a lambda, or an object of a hidden class, is taken to call it. */
    private List<Activation> callers(Activation activation) {
        Method method = activation.method;
        boolean isHiddenOverride = isHiddenOverride(method);
        Stream<Activation> makers = makers(method).map(maker -> new Activation(maker, false));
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
