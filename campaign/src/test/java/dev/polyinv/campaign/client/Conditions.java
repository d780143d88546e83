package dev.polyinv.campaign.client;

import java.lang.reflect.Array;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.tree.MethodNode;

/**
 * The user's assumptions that bind one call, clause by clause.
 *
 * @param onArguments the clauses that name a parameter
 * @param onState the others, which describe the start
 */
record Conditions(List<String> onArguments, List<String> onState) {
    static final Conditions NONE = new Conditions(List.of(), List.of());

    /** Clauses on results are left out: the code under test must keep them, not its caller. */
    static Conditions of(Target target, MethodNode method) {
        boolean ofTarget = target.type().methods.contains(method);
        boolean checked = ofTarget && target.method().map(method::equals).orElse(true);
        List<String> clauses = Stream.of(
                        Bytecode.assumptions(method.invisibleAnnotations),
                        Bytecode.assumptions(ofTarget ? target.type().invisibleAnnotations : null),
                        checked ? target.assumptions() : List.<String>of())
                .flatMap(List::stream)
                .flatMap(text -> Expression.conjuncts(text).stream())
                .filter(clause -> !isOnCall(clause) && !Expression.roots(clause).contains("result"))
                .toList();
        List<String> parameters = Bytecode.parameterNames(method);
        List<String> onArguments = clauses.stream()
                .filter(clause -> !Collections.disjoint(Expression.roots(clause), parameters))
                .toList();
        return new Conditions(
                onArguments,
                clauses.stream().filter(clause -> !onArguments.contains(clause)).toList());
    }

    static boolean isOnCall(String clause) {
        return clause.contains("()");
    }

    static boolean admitsResult(String condition, double result) {
        return admits(condition, new Scope(Object.class, null, Collections.singletonMap("result", result)));
    }

    /** A clause that can't be evaluated admits nothing, and none admits an infinity. */
    static boolean admits(String clause, Scope scope) {
        try {
            Optional<String> each = Expression.names(clause).stream()
                    .filter(name -> name.endsWith("[]"))
                    .findFirst();
            if (each.isEmpty()) {
                return Expression.holds(clause, name -> finite(scope.valueOf(name)));
            }
            String array = each.get().substring(0, each.get().indexOf("[]"));
            if (scope.locals().containsKey(array) && scope.locals().get(array) == null) {
                return true;
            }
            for (int k = 0; k < Array.getLength(scope.valueOf(array)); k++) {
                if (!admits(clause.replace(array + "[]", array + "[" + k + "]"), scope)) {
                    return false;
                }
            }
            return true;
        } catch (Unreadable e) {
            return false;
        }
    }

    private static Object finite(Object value) throws Unreadable {
        if (value instanceof Number number && !Double.isFinite(number.doubleValue())) {
            throw new Unreadable("not finite");
        }
        return value;
    }

    boolean name(String parameter) {
        return onArguments.stream().anyMatch(clause -> Expression.roots(clause).contains(parameter));
    }
}
