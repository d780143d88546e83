package dev.polyinv.frontend.effects;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.CallGraph.CallSite;
import dev.polyinv.frontend.effects.Reach.Indirectly;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** Finds the ways to a method that no instruction shows: lambdas, overrides that the JDK calls, and static initialisers. */
final class IndirectCalls {
    private final Program program;
    private final CallGraph calls;
    private final Client client;
    private final Map<Method, Set<Indirectly>> known = new HashMap<>();
    private final Map<Method, Set<String>> typesAbove = new HashMap<>();
    private final Map<Method, List<Method>> above = new HashMap<>();
    private final Map<Method, List<String>> initialisersAbove = new HashMap<>();

    IndirectCalls(Summaries summaries, Client client) {
        program = summaries.program();
        calls = summaries.calls();
        this.client = client;
    }

    /** The ways in which a method may come to be called that no instruction shows, other than through the subject's calls. */
    Set<Indirectly> waysTo(Method method) {
        return known.computeIfAbsent(method, this::findWaysTo);
    }

    private Set<Indirectly> findWaysTo(Method method) {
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
        return initialisersAbove.computeIfAbsent(
                method,
                key -> above(method).size() > CallGraph.MAX_METHODS
                        ? List.of("")
                        : above(method).stream()
                                .filter(Method::isClassInitialiser)
                                .map(Method::owner)
                                .toList());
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
                                                        .flatMap(site -> site.instruction()
                                                                        instanceof InvokeDynamicInsnNode lambda
                                                                ? Stream.of(Type.getReturnType(lambda.desc)
                                                                        .getInternalName())
                                                                : Stream.empty())))
                                        .collect(toSet()))
                        .stream()
                        .anyMatch(type -> interfaces.stream().anyMatch(called -> program.isSubtype(type, called)));
    }
}
