package dev.polyinv.frontend.explore;

import com.google.common.collect.Iterables;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Client;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.language.Name;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What is run, and where the property must hold. Templates have no say in either.
 *
 * @param calls the methods that are called once the constructor is done
 * @param named the names of the property. With none, the property is that the state is bounded
 * @param templateNames further names, which are followed wherever they have a value
 * @param loops in form {@code LOOP}, the loops of the method at whose heads the property's names are in scope
 */
public record Plan(
        Subject subject,
        Usage form,
        List<Method> calls,
        List<Name> named,
        List<Name> templateNames,
        boolean bare,
        List<Loop> loops) {
    public String type() {
        return subject.className();
    }

    public List<Name> watched() {
        return Stream.concat(named.stream(), templateNames.stream()).toList();
    }

    /** The parameter that a name starts with. */
    Optional<LocalVariable> parameter(Name name) {
        return method().stream()
                .flatMap(method -> method.parameters().stream())
                .filter(parameter -> parameter.names().contains(Names.root(name)))
                .findFirst();
    }

    /** The names, such as {@code out[]}, that stand for each element which a step method writes into an argument. */
    List<Name> elementNames() {
        return named.stream()
                .filter(name -> form == Usage.STEP
                        && Iterables.getLast(name.steps()) instanceof Name.EachElement
                        && parameter(name).isPresent())
                .toList();
    }

    boolean isElementOf(Name name, Outside array) {
        return namesOf(array).anyMatch(arrayOf(name)::equals);
    }

    boolean leadsToElements(Name name, Outside place) {
        return namesOf(place).anyMatch(each -> arrayOf(name).matches(Pattern.quote(each) + "([.\\[].*)?"));
    }

    private String arrayOf(Name name) {
        return parameter(name).orElseThrow().name()
                + name.text().substring(Names.root(name).length(), name.text().length() - "[]".length());
    }

    private static Stream<String> namesOf(Outside place) {
        return Stream.of(place.name(), place.name().replaceAll("\\[\\d+]", "[]"));
    }

    Client client() {
        return new Client(form, type(), calls);
    }

    /** Whether a method runs only to make the receiver. */
    boolean isAuxiliary(Method method) {
        return method.isConstructor() && !calls.contains(method);
    }

    /** The method that counts as the source of values from outside that belong to no call. */
    Method supplier(Program program) {
        return calls.stream()
                .findFirst()
                .or(() -> program.methodsOf(type()).stream().findFirst())
                .orElseThrow(() -> new Invalid(subject.name() + " has no code."));
    }

    /** Empty for a class. */
    public Optional<Method> method() {
        return form == Usage.CLASS ? Optional.empty() : Optional.of(calls.get(0));
    }
}
