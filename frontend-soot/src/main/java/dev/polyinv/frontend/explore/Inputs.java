package dev.polyinv.frontend.explore;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.machine.Call;
import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.language.Name;
import dev.polyinv.model.NumberType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Applies the conjuncts that are about values which come in during a call: elements of buffers, and results of calls. */
final class Inputs {
    /** A conjunct about each value of one of its names. */
    private record Rule(Conjunct conjunct, Name name) {}

    private final Workspace workspace;
    private final Store store;
    private final SetMultimap<Outside, Rule> elementRules = LinkedHashMultimap.create();
    private final Map<String, Found> asAssumed = new HashMap<>();
    private final Set<Outside> described = new HashSet<>();
    private final Set<String> matchedCalls = new HashSet<>();
    private final Map<String, String> matchedByText = new HashMap<>();

    Inputs(Workspace workspace, Store store) {
        this.store = store;
        this.workspace = workspace;
    }

    /** Applies a conjunct to the values that exist, and keeps what is needed to apply it to later ones. */
    void assume(Machine machine, Conjunct conjunct, Names names) {
        List<Value.Ref> apart = conjunct.objectsApart(names);
        if (!apart.isEmpty()) {
            store.callers().assumeApart(machine, apart.get(0), apart.get(1));
            return;
        }
        Map<Name, List<Found>> values = new HashMap<>();
        boolean later = false;
        for (Name name : conjunct.names()) {
            if (!Names.isCall(name)) {
                Names.Meaning meaning = conjunct.meaning(name, names);
                values.put(name, meaning.numbers());
                describe(meaning.outside());
                meaning.buffers().forEach(buffer -> elementRules.put(buffer, new Rule(conjunct, name)));
                later |= !meaning.buffers().isEmpty();
                if (!meaning.buffers().isEmpty() && conjunct.names().stream().anyMatch(Inputs::isSingle)) {
                    objectsFrom(machine, meaning.outside().get(0))
                            .reduce((older, newer) -> newer)
                            .ifPresent(object -> machine.roots.put(kept(conjunct, name), object));
                }
            }
        }
        for (Name name : conjunct.names()) {
            if (later && isSingle(name) && !values.getOrDefault(name, List.of()).isEmpty()) {
                Found found = values.getOrDefault(name, List.of()).get(0);
                machine.roots.put(kept(conjunct, name), found.value());
                if (!(found.value() instanceof Term.Constant)) {
                    // Elements at constant indices are supplied with their array, and what is assumed of them then
                    // limits this too.
                    conjunct.names().stream()
                            .filter(each -> Names.isEachElement(each)
                                    && !values.getOrDefault(each, List.of()).isEmpty())
                            .forEach(each -> workspace.notes().longEnough.add(each.text()));
                }
                asAssumed.put(kept(conjunct, name), found);
            }
        }
        conjunct.apply(machine, name -> values.getOrDefault(name, List.of()));
    }

    /** The conjunct no longer applies. */
    void forget(Machine machine, Conjunct conjunct) {
        conjunct.names().forEach(name -> machine.roots.remove(kept(conjunct, name)));
    }

    /** The user has named these, so they exist. */
    void describe(List<Outside> places) {
        described.addAll(places);
    }

    boolean describes(Outside place) {
        return described.contains(place)
                || described.contains(new Outside(place.method(), place.name().replaceAll("\\[\\d+]$", "[]")));
    }

    boolean namesElementFrom(Outside array, int index) {
        Pattern element = Pattern.compile(Pattern.quote(array.name()) + "\\[(\\d+)]");
        return described.stream()
                .filter(place -> place.method().equals(array.method()))
                .map(place -> element.matcher(place.name()))
                .anyMatch(name -> name.matches() && Integer.parseInt(name.group(1)) >= index);
    }

    boolean wasMatched(Name call) {
        return matchedCalls.contains(call.text());
    }

    void assumeOfElement(Machine machine, Outside element, Found value) {
        // A concrete run knows each element by its index.
        Stream<Rule> rules = machine.isConcrete()
                ? elementRules.entries().stream()
                        .filter(rule -> rule.getKey().method().equals(element.method())
                                && Outside.covers(rule.getKey().name(), element.name()))
                        .map(Map.Entry::getValue)
                : elementRules.get(element).stream();
        rules.filter(rule -> isUnambiguous(machine, rule, element))
                .forEach(rule -> apply(machine, rule, value, Optional.empty()));
    }

    /** The other names of a rule have the values that came with one array, and an earlier array may have its origin. */
    private static boolean isUnambiguous(Machine machine, Rule rule, Outside element) {
        return !(machine.roots.get(kept(rule.conjunct, rule.name)) instanceof Ref array)
                || (machine.heap.header(array).origin() instanceof Outside origin
                        && origin.method().equals(element.method())
                        && element.name().startsWith(origin.name())
                        && (machine.isConcrete() || objectsFrom(machine, origin).count() == 1));
    }

    private static Stream<Ref> objectsFrom(Machine machine, Origin origin) {
        return machine.heap
                .objects()
                .filter(object -> machine.heap.header(object).origin().equals(origin));
    }

    /**
     * A new input for the result of a call, if any conjunct describes it.
     *
     * @param callers the conjuncts that may name the call as it is written
     * @param isPromised whether the callee has conjuncts of its own about its result
     */
    Optional<Value> result(Machine machine, Call call, List<Conjunct> callers, boolean isPromised, Names scope) {
        List<Rule> rules = callers.stream()
                .flatMap(conjunct ->
                        conjunct.names().stream().filter(Names::isCall).map(name -> new Rule(conjunct, name)))
                .filter(rule -> means(machine, rule.name, call, scope))
                .toList();
        if (rules.isEmpty() && !isPromised) {
            return Optional.empty();
        }
        Type type = call.reference().returnType();
        // Two methods may be written alike, and each has its own promises.
        Outside origin = new Outside(call.target().orElse(machine.outermost()), call.inputName());
        if (machine.isConcrete()
                && type.getSort() >= Type.ARRAY
                && !workspace.program().has(type.getInternalName(), Opcodes.ACC_ENUM)) {
            // An object has no value of its own, and a replay must know where each was given.
            machine.path.input(call.inputName(), NumberType.INT, Term.Source.GIVEN, Path.between(0, 0), machine.line());
        }
        Found result = new Found(store.supplies().supply(machine, origin, type), type);
        for (Rule rule : rules) {
            matchedCalls.add(rule.name.text());
            apply(machine, rule, result, Optional.of(scope));
        }

        return Optional.of(result.value());
    }

    /** A name that only the code further down gives a meaning must have just one there. */
    private boolean means(Machine machine, Name name, Call call, Names scope) {
        CallPattern.Match match = call.reference().name().equals(CallPattern.methodOf(name))
                ? CallPattern.of(name).matches(workspace.program(), machine, call, scope)
                : CallPattern.Match.NO;
        if (match == CallPattern.Match.BY_TEXT || match == CallPattern.Match.BY_POSITION) {
            Frame frame = machine.top();
            String meaning = match == CallPattern.Match.BY_POSITION
                    ? "the call at statement " + frame.position + " of " + frame.code.method()
                    : (call.hasReceiver()
                                    ? "a call in " + frame.code.method().owner()
                                    : "a method of " + call.resolved().owner())
                            .replace('/', '.');
            String earlier = matchedByText.computeIfAbsent(name.text(), text -> meaning);
            if (!earlier.equals(meaning)) {
                throw new Invalid(
                        "`" + name.text() + "` may mean " + earlier + " or " + meaning
                                + ". Name the class or the object that it is called on, and give its arguments as variables or constants.");
            }
        }
        return match != CallPattern.Match.NO;
    }

    /**
     * Applies a rule to a new input, with each other buffer or call standing for its values on this path.
     *
     * @param now where single names are read, if not as they were when the conjunct was assumed
     */
    private void apply(Machine machine, Rule rule, Found input, Optional<Names> now) {
        machine.path.remember(rule.name.text(), input.value());
        asAssumed.put(rule.name.text(), input);
        rule.conjunct.apply(machine, name -> {
            if (name.equals(rule.name)) {
                return List.of(input);
            } else if (isSingle(name) && now.isPresent()) {
                return now.get().meaning(name).numbers();
            }
            String key = kept(rule.conjunct, name);
            Stream<Value> values = isSingle(name)
                    ? Stream.ofNullable(machine.roots.get(key))
                    : machine.path.recall(name.text()).stream();
            Found like = asAssumed.getOrDefault(isSingle(name) ? key : name.text(), input);
            return values.map(value -> new Found(value, like.type(), like.cell()))
                    .toList();
        });
    }

    Names calleeNames(Machine machine, Call call, Value result) {
        Method callee = call.target().orElseThrow();
        Map<String, Found> variables = new LinkedHashMap<>(
                Map.of(Names.RESULT, new Found(result, call.reference().returnType())));
        List<LocalVariable> parameters = callee.parameters();
        for (int k = 0; k < parameters.size(); k++) {
            Found argument =
                    new Found(call.declaredArguments().get(k), parameters.get(k).type());
            parameters.get(k).names().forEach(name -> variables.putIfAbsent(name, argument));
        }
        Optional<Value> receiver =
                call.hasReceiver() ? Optional.of(call.arguments().get(0)) : Optional.empty();
        return new Names(workspace, store, machine, callee.owner(), receiver, variables);
    }

    private static boolean isSingle(Name name) {
        return !Names.isCall(name) && !Names.isEachElement(name);
    }

    /** The root that keeps the value that a name had when its conjunct was assumed. */
    private static String kept(Conjunct conjunct, Name name) {
        return name.text() + " for "
                + conjunct.names().stream()
                        .filter(other -> !isSingle(other))
                        .map(Name::text)
                        .collect(Collectors.joining(", "));
    }
}
