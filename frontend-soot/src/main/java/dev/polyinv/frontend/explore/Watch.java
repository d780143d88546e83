package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.annotation.Binding;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.language.Name;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** Reads the names of the property at each site. Each becomes a cell of its own, which the node's other cells can share. */
public final class Watch {
    /**
     * What is known of a name. A {@code static final} field has its value here too.
     *
     * @param oldOf the name within {@code old}, if it is of that form
     */
    public record Info(String cell, Type type, Optional<Value> literal, Optional<String> oldOf) {}

    private final Plan plan;
    private final Assumptions assumptions;
    private final List<Goal> goals;
    private final Map<String, Invalid> rejections = new HashMap<>();
    private final Map<String, Info> infos = new HashMap<>();

    Watch(Plan plan, Assumptions assumptions, List<Goal> goals) {
        this.plan = plan;
        this.assumptions = assumptions;
        this.goals = goals;
    }

    /** Empty if no site has the name. */
    public Optional<Info> info(Name name) {
        return Optional.ofNullable(infos.get(name.text()));
    }

    /** The values of the names that apply, by the names of their cells. A template's name may have none here. */
    Map<String, Value> read(Names names, Predicate<Name> applies, Predicate<Found> counts) {
        Map<String, Value> values = new LinkedHashMap<>();
        for (Name name : plan.watched()) {
            if (!applies.test(name)) {
                continue;
            }
            boolean isOwn = plan.named().stream().anyMatch(each -> each.text().equals(name.text()));
            Names.Meaning meaning = names.meaning(name);
            Optional<String> fault = Names.isEachElement(name)
                    ? Optional.of(
                            "`" + name.text()
                                    + "` stands for each element. A property can say that only of what a step method writes into a parameter. Name the elements one by one, or a variable that holds the latest.")
                    : meaning.fault();
            if (fault.isPresent()) {
                Invalid rejection = rejections.computeIfAbsent(
                        name.text(),
                        text -> reject(name, fault.get().isEmpty() ? outOfScope(name) : fault.get(), names));
                if (isOwn) {
                    throw rejection;
                }
            } else if (!meaning.numbers().isEmpty()
                    && counts.test(meaning.numbers().get(0))) {
                (name.isOld() ? names.meaning(name.current()) : meaning)
                        .numbers()
                        .forEach(names::requireSteady);

                note(name, meaning.numbers().get(0), values);
            }
        }
        return values;
    }

    /** Adds the value that a name such as {@code out[]} has at one site. */
    void readElement(Name name, Value element, Map<String, Value> values) {
        Term number = Scalars.term(element).orElseThrow(() -> new Invalid("`" + name.text() + "` is no number."));
        note(name, new Found(element, number.type().isWhole() ? Type.INT_TYPE : Type.DOUBLE_TYPE), values);
    }

    /** Why a name has no value at some site, if it has none. */
    public Optional<Invalid> rejection(Name name) {
        return Optional.ofNullable(rejections.get(name.text()));
    }

    private void note(Name name, Found found, Map<String, Value> values) {

        Info known = infos.get(name.text());
        String cell = known == null ? cellName(name) : known.cell();
        infos.put(
                name.text(),
                new Info(
                        cell,
                        found.type(),
                        Optional.of(found.value()).filter(value -> found.isLiteral()),
                        Optional.of(name)
                                .filter(Name::isOld)
                                .map(old -> old.current().text())));
        values.put(cell, found.value());
    }

    private String cellName(Name name) {
        String bare = name.text().replaceFirst("^this\\.", "");
        String root = bare.split("[.\\[]", 2)[0];
        boolean hidden = root.equals(Names.RESULT)
                || plan.calls().stream().anyMatch(method -> plan.form() != Usage.CLASS && declares(method, root));
        return hidden ? name.text() : bare;
    }

    private static boolean declares(Method method, String name) {
        return method.declarations().stream().anyMatch(local -> local.name.equals(name))
                || method.parameters().stream()
                        .anyMatch(parameter -> parameter.names().contains(name));
    }

    /** What a property of this method could name instead of fields. */
    private List<String> variablesOf(Method method) {
        Stream<LocalVariable> locals =
                assumptions.workspace().program().code(method).loops().stream().flatMap(loop -> loop.scope().stream());
        Stream<String> result = method.returnType().getSort() == Type.VOID ? Stream.empty() : Stream.of(Names.RESULT);
        return Stream.concat(Stream.concat(method.parameters().stream(), locals).map(LocalVariable::name), result)
                .toList();
    }

    private String outOfScope(Name name) {
        return plan.method()
                        .filter(method -> name.steps().size() == 1 && declares(method, name.text()))
                        .isPresent()
                ? "`" + name.text()
                        + "` has no value at a loop head. Declare it before the loop, and give it a first value."
                : "";
    }

    /** Lets the expression that holds the name word the fault, with its position. */
    private Invalid reject(Name name, String fault, Names names) {
        Stream<String> variables = plan.method().filter(method -> plan.form() != Usage.LOOP).stream()
                .flatMap(method -> variablesOf(method).stream());
        List<String> offered =
                Stream.concat(variables, names.inScope().stream()).distinct().toList();
        Bindings bindings = new Bindings(() -> offered);
        plan.watched().stream()
                .filter(other -> !other.text().equals(name.text()))
                .forEach(other -> bindings.put(other.text(), new Binding.Constant(1)));
        bindings.putFault(name.text(), fault);
        try {
            goals.forEach(goal -> Invalid.unless(() -> goal.site(0, bindings)));
        } catch (Invalid worded) {
            return worded;
        }
        return new Invalid("`" + name.text() + "` has no value here.");
    }
}
