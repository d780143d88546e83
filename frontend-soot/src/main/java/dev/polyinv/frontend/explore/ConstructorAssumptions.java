package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The assumptions of a subject that are about the arguments of its class's constructors, which they name as reports do:
 * {@code 0 < Filter(gain) <= 1}.
 *
 * @param conjuncts with each such name in its plain form, as if they stood on the constructor
 * @param others the other assumptions, as written
 */
record ConstructorAssumptions(String type, List<Conjunct> conjuncts, List<String> others) {
    static ConstructorAssumptions of(Plan plan, Program program) {
        String type = plan.type();
        String simpleName = Program.simpleName(type);
        Pattern argument = Pattern.compile(Pattern.quote(simpleName) + "\\s*\\(([^()]*)\\)");
        List<Conjunct> conjuncts = new ArrayList<>();
        List<String> others = new ArrayList<>();
        for (String text : plan.subject().assumptions()) {
            boolean namesOnlyArguments = argument.matcher(text).find()
                    && Conjunct.parse(List.of(text)).stream()
                            .flatMap(conjunct -> conjunct.names().stream())
                            .allMatch(name -> argument.matcher(name.text()).matches());
            List<Conjunct> plain = namesOnlyArguments
                    ? Conjunct.parse(List.of(argument.matcher(text).replaceAll("$1")))
                    : List.of();
            boolean applies = namesOnlyArguments
                    && program.methodsOf(type).stream()
                            .noneMatch(method -> method.name().equals(simpleName))
                    && plain.stream()
                            .allMatch(conjunct ->
                                    program.methodsOf(type).stream().anyMatch(method -> isAbout(conjunct, method)));
            if (applies) {
                conjuncts.addAll(plain);
            } else {
                others.add(text);
            }
        }
        return new ConstructorAssumptions(type, conjuncts, others);
    }

    /** Those that name only parameters of this method, if it is one of the constructors. */
    Stream<Conjunct> on(Method method) {
        return conjuncts.stream().filter(conjunct -> method.owner().equals(type) && isAbout(conjunct, method));
    }

    private static boolean isAbout(Conjunct conjunct, Method method) {
        return method.isConstructor()
                && conjunct.names().stream()
                        .allMatch(name -> !name.isOld()
                                && method.parameters().stream()
                                        .anyMatch(parameter -> parameter.names().contains(Names.root(name))));
    }
}
