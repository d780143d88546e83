package dev.polyinv.frontend.explore;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.frontend.annotation.Declared;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.FieldUses;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Variable;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.explore.Plan.Form;
import dev.polyinv.frontend.symbolic.Budget;
import dev.polyinv.frontend.symbolic.Call;
import dev.polyinv.frontend.symbolic.Context;
import dev.polyinv.frontend.symbolic.Environment;
import dev.polyinv.frontend.symbolic.Machine;
import dev.polyinv.frontend.symbolic.Origin.Outside;
import dev.polyinv.frontend.symbolic.Scalars;
import dev.polyinv.frontend.symbolic.Supplies;
import dev.polyinv.frontend.symbolic.Term;
import dev.polyinv.frontend.symbolic.Value;
import dev.polyinv.language.Name;
import dev.polyinv.language.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** Supplies the arguments of each call, and applies each part of each assumption at the time when it holds. */
final class Assumptions implements Environment {
    /** A conjunct about each value of one of its names, which is an element of a buffer or the result of a call. */
    private record Rule(Conjunct conjunct, Name name, Type type) {}

    private final Plan plan;
    private final Program program;
    private final Context context;
    private final Writers writers;
    private final List<Conjunct> own;
    private final Map<Method, List<Conjunct>> declared = new HashMap<>();
    private final SetMultimap<Outside, Rule> elementRules = LinkedHashMultimap.create();
    private final Map<String, Type> companionTypes = new HashMap<>();
    private final Set<Outside> described = new HashSet<>();
    private final Set<String> matchedCalls = new HashSet<>();
    private final Set<String> trusted = new LinkedHashSet<>();

    Assumptions(Plan plan, Program program, FieldUses uses, Budget budget) {
        this.plan = plan;
        this.program = program;
        context = new Context(program, uses, this, budget);
        writers = new Writers(plan, uses);
        own = Conjunct.parse(plan.subject().assumptions());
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

    Context context() {
        return context;
    }

    Writers writers() {
        return writers;
    }

    /** The assumptions of other methods that were used, as written, with where they stand. */
    Set<String> trusted() {
        return trusted;
    }

    /** The calls that the subject's assumptions name and that no path makes. */
    List<Name> unmatchedCalls() {
        return own.stream()
                .flatMap(conjunct -> conjunct.names().stream())
                .filter(name -> Names.isCall(name) && !matchedCalls.contains(name.text()))
                .toList();
    }

    /** The state that the constructor has left: supplies the constant parameters, and applies what holds only now. */
    void start(Machine machine) {
        Map<String, Found> constants = new LinkedHashMap<>();
        List<Conjunct> lasting = new ArrayList<>();
        for (Method method : plan.calls()) {
            List<Variable> fixed = method.parameters().stream()
                    .filter(each -> isConstant(method, each))
                    .toList();
            supply(machine, method, fixed);
            constants.putAll(arguments(machine, method));
            conjuncts(method).stream()
                    .filter(conjunct ->
                            !own.contains(conjunct) && !isPerCall(conjunct, method) && namesParameter(conjunct, method))
                    .forEach(conjunct -> assume(machine, conjunct, names(machine, arguments(machine, method))));
        }
        own.stream()
                .filter(conjunct -> !conjunct.mentions(Names.RESULT::equals)
                        || plan.calls().stream().anyMatch(method -> namesParameter(conjunct, method)))
                .filter(conjunct -> plan.calls().stream().noneMatch(method -> isPerCall(conjunct, method)))
                .filter(conjunct -> !conjunct.mentions(Names.RESULT::equals) || constants.containsKey(Names.RESULT))
                .forEach(lasting::add);
        Names names = names(machine, constants);
        Set<Names.Cell> replaced = new HashSet<>();
        lasting.stream()
                .filter(conjunct -> !conjunct.mentions(constants::containsKey)
                        && conjunct.names().stream().noneMatch(Names::isCall))
                .forEach(conjunct -> replace(machine, conjunct, names, replaced));
        lasting.forEach(conjunct -> assume(machine, conjunct, names));
    }

    /** Starts a call with fresh arguments. */
    void enter(Machine machine, Method method) {
        supply(
                machine,
                method,
                method.parameters().stream()
                        .filter(each -> !isConstant(method, each))
                        .toList());
        Map<String, Found> arguments = arguments(machine, method);
        Names names = names(machine, arguments);
        for (Conjunct conjunct : conjuncts(method)) {
            if (isPerCall(conjunct, method)
                    && (arguments.containsKey(Names.RESULT) || !conjunct.mentions(Names.RESULT::equals))) {
                assume(machine, conjunct, names);
            }
        }
        Stream<String> keys = Stream.concat(
                method.isStatic() ? Stream.empty() : Stream.of(Supplies.RECEIVER),
                method.parameters().stream().map(parameter -> key(method, parameter)));
        machine.call(program.code(method), keys.map(machine.roots()::get).toList());
    }

    /** Forgets the arguments of a call that has ended. */
    void leave(Machine machine, Method method) {
        method.parameters().stream()
                .filter(parameter -> !isConstant(method, parameter))
                .forEach(parameter -> machine.roots().remove(key(method, parameter)));
        conjuncts(method).stream()
                .filter(conjunct -> isPerCall(conjunct, method))
                .forEach(conjunct ->
                        conjunct.names().forEach(name -> machine.roots().remove(companion(conjunct, name))));
    }

    /** The parameters of a method that have values, as they were passed, by all of their names. */
    Map<String, Found> arguments(Machine machine, Method method) {
        Map<String, Found> arguments = new LinkedHashMap<>();
        for (Variable parameter : method.parameters()) {
            Optional.ofNullable(machine.roots().get(key(method, parameter)))
                    .ifPresent(value -> parameter
                            .names()
                            .forEach(name -> arguments.putIfAbsent(name, new Found(value, parameter.type()))));
        }
        return arguments;
    }

    Names names(Machine machine, Map<String, Found> variables) {
        return new Names(
                context,
                machine,
                plan.type(),
                Optional.ofNullable(machine.roots().get(Supplies.RECEIVER)),
                variables);
    }

    /** The user has named these, so they exist. */
    void describe(List<Outside> places) {
        described.addAll(places);
    }

    private void supply(Machine machine, Method method, List<Variable> parameters) {
        for (Variable parameter : parameters) {
            boolean auxiliary = method.isConstructor() && !plan.calls().contains(method);
            String name =
                    auxiliary ? Program.simpleName(method.owner()) + "(" + parameter.name() + ")" : parameter.name();
            machine.roots()
                    .put(
                            key(method, parameter),
                            context.supplies().supply(machine, new Outside(method, name), parameter.type()));
        }
    }

    private String key(Method method, Variable parameter) {
        return plan.method().equals(Optional.of(method)) ? parameter.name() : method.name() + ":" + parameter.name();
    }

    private boolean isConstant(Method method, Variable parameter) {
        List<String> constants =
                plan.form() == Form.CLASS ? Declared.on(method.node()).constants() : List.of();
        return plan.form() != Form.LOOP
                && !method.isConstructor()
                && parameter.names().stream()
                        .anyMatch(name -> constants.contains(name)
                                || plan.subject().constants().contains(name));
    }

    /** The subject's, and those on a constructor or on a method of a class, where that is called from outside. */
    private List<Conjunct> conjuncts(Method method) {
        if (plan.method().equals(Optional.of(method))) {
            return own;
        }
        Declared.on(method.node()).assumptions().forEach(text -> trusted.add(text + " (on " + method + ")"));
        return Stream.concat(plan.calls().contains(method) ? own.stream() : Stream.empty(), declaredOn(method).stream())
                .toList();
    }

    private List<Conjunct> declaredOn(Method method) {
        return declared.computeIfAbsent(
                method, key -> Conjunct.parse(Declared.on(method.node()).assumptions()));
    }

    private boolean isPerCall(Conjunct conjunct, Method method) {
        return method.parameters().stream()
                .anyMatch(parameter -> !isConstant(method, parameter) && names(conjunct, parameter));
    }

    private static boolean namesParameter(Conjunct conjunct, Method method) {
        return method.parameters().stream().anyMatch(parameter -> names(conjunct, parameter));
    }

    private static boolean names(Conjunct conjunct, Variable parameter) {
        return conjunct.mentions(parameter.names()::contains);
    }

    /**
     * Makes the fields that a conjunct describes free. A final field that only serves as a limit for others keeps its
     * value. So does one that holds a free argument of the constructor, since other fields may be computed from it.
     */
    private void replace(Machine machine, Conjunct conjunct, Names names, Set<Names.Cell> replaced) {
        Map<Found, String> fields = new LinkedHashMap<>();
        for (Name name : conjunct.names()) {
            List<Found> found = conjunct.meaning(name, names).numbers();
            for (int k = 0; k < found.size(); k++) {
                fields.put(
                        found.get(k),
                        name.text().replaceFirst("\\[]", "[" + k + "]").replaceFirst("^this\\.", ""));
            }
        }
        boolean anyMutable = fields.keySet().stream()
                .flatMap(found -> found.cell().stream())
                .anyMatch(cell -> !cell.slot().isFinal());
        fields.forEach((found, name) -> found.cell().ifPresent(cell -> {
            boolean stays = found.isLiteral()
                    || (anyMutable && cell.slot().isFinal())
                    || (isFree(machine, found.value())
                            && (writers.keepsItsValue(cell.slot())
                                    || machine.heap().header(cell.object()).isOutside()));
            if (!stays && replaced.add(cell)) {
                Outside origin = new Outside(
                        plan.calls().isEmpty() ? anyMethod() : plan.calls().get(0), name);
                context.memory()
                        .poke(
                                machine,
                                cell.object(),
                                cell.slot(),
                                context.supplies().supply(machine, origin, found.type()));
            }
        }));
    }

    private Method anyMethod() {
        return program.methodsOf(plan.type()).get(0);
    }

    private static boolean isFree(Machine machine, Value value) {
        return Scalars.term(value)
                .filter(term -> term instanceof Term.Input input && input.source() != Term.Source.UNMODELLED)
                .filter(term -> machine.path().premises().stream()
                        .noneMatch(premise -> premise.terms().contains(term)))
                .isPresent();
    }

    /** Applies a conjunct to the values that exist, and keeps what is needed to apply it to later inputs. */
    private void assume(Machine machine, Conjunct conjunct, Names names) {
        Map<Name, List<Found>> values = new HashMap<>();
        boolean later = false;
        for (Name name : conjunct.names()) {
            Names.Meaning meaning = Names.isCall(name)
                    ? new Names.Meaning(List.of(), List.of(), List.of(), Optional.empty())
                    : conjunct.meaning(name, names);
            values.put(name, meaning.numbers());
            describe(meaning.outside());
            meaning.buffers().forEach(buffer -> elementRules.put(buffer, new Rule(conjunct, name, Type.DOUBLE_TYPE)));
            later |= Names.isCall(name) || !meaning.buffers().isEmpty();
        }
        for (Name name : conjunct.names()) {
            if (later && !Names.isCall(name) && !Names.isEachElement(name)) {
                Found found = values.getOrDefault(name, List.of()).get(0);
                machine.roots().put(companion(conjunct, name), found.value());
                companionTypes.put(companion(conjunct, name), found.type());
            }
        }
        conjunct.apply(machine, name -> values.getOrDefault(name, List.of()));
    }

    /** The root that keeps the value that a name had on entry, for a conjunct that is applied later. */
    private String companion(Conjunct conjunct, Name name) {
        return name.text() + " as assumed"
                + (plan.calls().stream().anyMatch(method -> isPerCall(conjunct, method)) ? " on entry" : "");
    }

    /** Applies a conjunct to a new input, with each other buffer or call standing for its values on this path. */
    private void assumeLater(Machine machine, Conjunct conjunct, Name subject, Found input) {
        machine.path().remember(subject.text(), input.value());
        conjunct.apply(machine, name -> {
            if (name.equals(subject)) {
                return List.of(input);
            } else if (Names.isCall(name) || Names.isEachElement(name)) {
                return machine.path().recall(name.text()).stream()
                        .map(value -> new Found(value, Type.DOUBLE_TYPE))
                        .toList();
            }
            String key = companion(conjunct, name);
            return Stream.ofNullable(machine.roots().get(key))
                    .map(value -> new Found(value, companionTypes.getOrDefault(key, Type.DOUBLE_TYPE)))
                    .toList();
        });
    }

    @Override
    public void assumeOf(Machine machine, Outside element, Type type, Value value) {
        for (Rule rule : elementRules.get(element)) {
            assumeLater(machine, rule.conjunct, rule.name, new Found(value, type));
        }
    }

    @Override
    public Optional<Value> assumedResult(Machine machine, Call call) {
        Method outermost = machine.frames().get(0).code().method();
        List<Rule> rules = new ArrayList<>();
        Type type = call.reference().returnType();
        for (Conjunct conjunct : outermost.isInitializer() || !plan.calls().contains(outermost)
                ? Stream.concat(own.stream(), declaredOn(outermost).stream())
                        .distinct()
                        .toList()
                : conjuncts(outermost)) {
            conjunct.names().stream()
                    .filter(name -> Names.isCall(name)
                            && CallPattern.of(name).matches(program, machine, call, text -> literal(machine, text)))
                    .forEach(name -> rules.add(new Rule(conjunct, name, type)));
        }
        List<Conjunct> promised = call.target().filter(method -> type.getSort() != Type.VOID).stream()
                .filter(method -> method.parameters().stream()
                        .noneMatch(parameter -> parameter.name().equals(Names.RESULT)))
                .flatMap(method -> declaredOn(method).stream())
                .filter(conjunct -> conjunct.mentions(Names.RESULT::equals))
                .toList();
        if (rules.isEmpty() && promised.isEmpty()) {
            return Optional.empty();
        }
        Value result = context.supplies().supply(machine, new Outside(outermost, call.inputName()), type);
        for (Rule rule : rules) {
            matchedCalls.add(rule.name.text());
            assumeLater(machine, rule.conjunct, rule.name, new Found(result, type));
        }
        for (Conjunct conjunct : promised) {
            Method callee = call.target().orElseThrow();
            trusted.add(conjunct.assumption().text() + " (on " + callee + ", of its result only)");
            assume(machine, conjunct, calleeNames(machine, call, callee, result));
        }
        return Optional.of(result);
    }

    private Names calleeNames(Machine machine, Call call, Method callee, Value result) {
        Map<String, Found> variables = new LinkedHashMap<>();
        variables.put(Names.RESULT, new Found(result, callee.returnType()));
        List<Variable> parameters = callee.parameters();
        for (int k = 0; k < parameters.size(); k++) {
            Found argument =
                    new Found(call.declaredArguments().get(k), parameters.get(k).type());
            parameters.get(k).names().forEach(name -> variables.putIfAbsent(name, argument));
        }
        Optional<Value> receiver =
                call.hasReceiver() ? Optional.of(call.arguments().get(0)) : Optional.empty();
        return new Names(context, machine, callee.owner(), receiver, variables);
    }

    private Optional<Term> literal(Machine machine, String text) {
        List<Name.Step> steps = Stream.of(text.split("\\.", -1))
                .<Name.Step>map(Name.Member::new)
                .toList();
        return names(machine, Map.of()).meaning(new Name(steps, 0)).numbers().stream()
                .filter(Found::isLiteral)
                .findFirst()
                .flatMap(found -> Scalars.term(found.value()));
    }

    @Override
    public boolean describes(Outside place) {
        return described.contains(place)
                || described.contains(new Outside(place.method(), place.name().replaceAll("\\[\\d+]$", "[]")));
    }

    @Override
    public boolean mayHaveChanged(Field field, boolean contents) {
        return plan.form() == Form.LOOP && !program.isJdk(field.owner()) && writers.mayHaveChanged(field, contents);
    }

    @Override
    public boolean coversReentry() {
        return plan.form() == Form.CLASS;
    }
}
