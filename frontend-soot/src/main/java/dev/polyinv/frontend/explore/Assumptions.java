package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.annotation.Declared;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.effects.Summaries;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.interpret.Interpreter;
import dev.polyinv.frontend.machine.Call;
import dev.polyinv.frontend.machine.Environment;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Merging;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.language.Name;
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

/** Starts each call, and applies each part of each assumption at the time when it holds. */
final class Assumptions implements Environment {
    private final Plan plan;
    private final Program program;
    private final Workspace workspace;
    private final Interpreter interpreter;
    private final Store store;
    private final CallArguments arguments;
    private final Inputs inputs;
    private final History history;
    private final List<Conjunct> own;
    private final ConstructorAssumptions ofConstructors;
    private final List<Name> elementNames;
    private final Map<Method, List<Conjunct>> aboutCalls = new HashMap<>();
    private final Map<Method, List<Conjunct>> aboutArguments = new HashMap<>();
    private final Map<Outside, Boolean> claimed = new HashMap<>();
    private final Map<Outside, Boolean> leadingToClaimed = new HashMap<>();
    private final Map<Method, List<Conjunct>> declared = new HashMap<>();
    private final Set<Conjunct> ofFreedFields = new LinkedHashSet<>();
    private final Set<String> trusted = new LinkedHashSet<>();

    Assumptions(Plan plan, Summaries summaries, Merging merging, ExtractionBudget budget) {
        this.plan = plan;
        program = summaries.program();
        workspace = Workspace.of(summaries, plan.client(), this, merging, budget);
        interpreter = new Interpreter(workspace);
        store = interpreter.store();
        arguments = new CallArguments(plan);
        elementNames = plan.elementNames();
        inputs = new Inputs(workspace, store);
        history = new History(plan);
        ofConstructors = ConstructorAssumptions.of(plan, program);
        // What a method promises of its own result is for its callers, and is never used to prove the method.
        own = Conjunct.parse(ofConstructors.others()).stream()
                .filter(conjunct -> plan.method().stream().noneMatch(method -> isPromise(conjunct, method)))
                .toList();
        own.forEach(this::requireEarlierCall);
    }

    private void requireEarlierCall(Conjunct conjunct) {
        Optional<Name> old = conjunct.names().stream().filter(Name::isOld).findFirst();
        if (old.isPresent() && plan.calls().stream().noneMatch(method -> isAboutTheCallBefore(conjunct, method))) {
            throw new Invalid(
                    "`" + old.get().text() + "` has no value in the assumption `" + conjunct.text()
                            + "`, since nothing comes before the start. In an assumption `old` can name only a step method's parameter, as it was in the call before. Keep any other value in a field, and name that.");
        }
    }

    private boolean isAboutTheCallBefore(Conjunct conjunct, Method method) {
        return plan.form() != Usage.LOOP
                && plan.calls().contains(method)
                && !method.isConstructor()
                && !isPromise(conjunct, method)
                && conjunct.namesAny(arguments.fresh(method))
                && conjunct.names().stream()
                        .allMatch(name -> !Names.isCall(name)
                                && !Names.isEachElement(name)
                                && (!name.isOld() || History.isOfOneCall(name, method)));
    }

    History history() {
        return history;
    }

    Workspace workspace() {
        return workspace;
    }

    Interpreter interpreter() {
        return interpreter;
    }

    /** The conjuncts about fields whose values were taken from them, and not from the code. */
    Set<Conjunct> ofFreedFields() {
        return ofFreedFields;
    }

    CallArguments arguments() {
        return arguments;
    }

    /** The assumptions of other methods that were used, as written, with where they stand. */
    Set<String> trusted() {
        return trusted;
    }

    /** The calls that the subject's assumptions name and that no path makes. */
    List<Name> unmatchedCalls() {
        return own.stream()
                .flatMap(conjunct -> conjunct.names().stream())
                .filter(name -> Names.isCall(name) && !inputs.wasMatched(name))
                .toList();
    }

    Names names(Machine machine, Map<String, Found> variables) {
        return new Names(
                workspace,
                store,
                machine,
                plan.type(),
                Optional.ofNullable(machine.roots.get(Machine.RECEIVER)),
                variables);
    }

    /** The state that the constructor has left: supplies the constant parameters, and applies what holds only now. */
    void start(Machine machine) {
        plan.calls().forEach(method -> arguments.supply(store.supplies(), machine, method, arguments.constant(method)));
        List<Conjunct> ofFields = own.stream()
                .filter(conjunct -> plan.calls().stream().noneMatch(method -> conjunct.namesAny(method.parameters())))
                .toList();
        Names fields = names(machine, Map.of());
        Set<Names.Cell> replaced = new HashSet<>();
        ofFields.stream()
                .filter(conjunct -> conjunct.names().stream().noneMatch(Names::isCall)
                        && conjunct.objectsApart(fields).isEmpty())
                .forEach(conjunct -> replace(machine, conjunct, fields, replaced));
        ofFields.forEach(conjunct -> inputs.assume(machine, conjunct, fields));
        for (Method method : plan.calls()) {
            conjuncts(method).stream()
                    .filter(conjunct -> conjunct.namesAny(arguments.constant(method))
                            && !conjunct.namesAny(arguments.fresh(method)))
                    .forEach(conjunct ->
                            inputs.assume(machine, conjunct, names(machine, arguments.of(machine, method))));
        }
        if (plan.form() != Usage.LOOP) {
            plan.calls().forEach(method -> store.callers().enter(machine, method));
        }
    }

    /** Starts a call with fresh arguments. */
    void enter(Machine machine, Method method) {
        arguments.supply(store.supplies(), machine, method, arguments.fresh(method));
        Map<String, Found> variables = arguments.of(machine, method);
        variables.putAll(history.of(machine, method));
        Names names = names(machine, variables);
        perCall(method).stream()
                .filter(conjunct ->
                        conjunct.names().stream().allMatch(name -> !name.isOld() || variables.containsKey(name.text())))
                .forEach(conjunct -> inputs.assume(machine, conjunct, names));
        if (!method.isConstructor()) {
            history.enter(machine, method, plan.form() == Usage.CLASS ? names(machine, Map.of()) : names);
        }
        store.callers().enter(machine, method);
        machine.call(program.code(method), arguments.inOrder(machine, method));
    }

    /** Adds the old values to a call's variables, and keeps those for the next call. */
    void returned(Machine machine, Method method, Map<String, Found> variables) {
        variables.putAll(history.of(machine, method));
        history.returned(
                machine,
                method,
                perCall(method).stream().flatMap(conjunct -> conjunct.names().stream()),
                names(machine, variables));
    }

    void leave(Machine machine, Method method) {
        history.leave(machine);
        arguments.forgetFresh(machine, method);
        perCall(method).forEach(conjunct -> inputs.forget(machine, conjunct));
    }

    @Override
    public void assumeOf(Machine machine, Outside element, Type type, Value value) {
        inputs.assumeOfElement(machine, element, new Found(value, type));
    }

    @Override
    public Optional<Value> assumedResult(Machine machine, Call call) {
        Method outermost = machine.outermost();
        List<Conjunct> callers = aboutCalls.computeIfAbsent(
                outermost,
                method -> (plan.calls().contains(method)
                                ? conjuncts(method).stream()
                                : Stream.concat(own.stream(), declaredOn(method).stream()))
                        .filter(conjunct -> conjunct.names().stream().anyMatch(Names::isCall))
                        .toList());
        boolean isPromised = !promises(machine, call).isEmpty();
        return callers.isEmpty() && !isPromised
                ? Optional.empty()
                : inputs.result(machine, call, callers, isPromised, names(machine, arguments.of(machine, outermost)));
    }

    @Override
    public void assumePromises(Machine machine, Call call, Value result) {
        for (Conjunct promise : promises(machine, call)) {
            trusted.add(promise.text() + " (on " + call.target().orElseThrow() + ", of its result only)");
            inputs.assume(machine, promise, inputs.calleeNames(machine, call, result));
        }
    }

    private List<Conjunct> promises(Machine machine, Call call) {
        return call.target().filter(callee -> !mayBeOverridden(machine, call, callee)).stream()
                .flatMap(callee -> declaredOn(callee).stream().filter(conjunct -> isPromise(conjunct, callee)))
                .toList();
    }

    @Override
    public boolean describes(Outside place) {
        return inputs.describes(place);
    }

    @Override
    public boolean isClaimed(Outside array) {
        return !elementNames.isEmpty()
                && claimed.computeIfAbsent(
                        array, key -> elementNames.stream().anyMatch(name -> plan.isElementOf(name, array)));
    }

    @Override
    public boolean leadsToClaimed(Outside place) {
        return !elementNames.isEmpty()
                && leadingToClaimed.computeIfAbsent(
                        place, key -> elementNames.stream().anyMatch(name -> plan.leadsToElements(name, place)));
    }

    @Override
    public boolean namesElementFrom(Outside array, int index) {
        return inputs.namesElementFrom(array, index);
    }

    /** What a method with a body promises, its overrides don't. */
    private boolean mayBeOverridden(Machine machine, Call call, Method callee) {
        return callee.hasBody()
                && callee.isVirtual()
                && !declaredOn(callee).isEmpty()
                && !(call.arguments().get(0) instanceof Ref object
                        && !machine.heap.header(object).isOutside())
                && !program.overriders(call.reference().owner(), callee).isEmpty();
    }

    private List<Conjunct> perCall(Method method) {
        return aboutArguments.computeIfAbsent(
                method,
                key -> Stream.concat(conjuncts(method).stream(), ofConstructors.on(method))
                        .filter(conjunct -> conjunct.namesAny(arguments.fresh(method)))
                        .toList());
    }

    /** The subject's, and those on a constructor or on a method of a class, where that is called from outside. */
    private List<Conjunct> conjuncts(Method method) {
        if (plan.method().equals(Optional.of(method))) {
            return own;
        }
        List<Conjunct> itsOwn = declaredOn(method).stream()
                .filter(conjunct -> !isPromise(conjunct, method))
                .toList();
        itsOwn.forEach(conjunct -> trusted.add(conjunct.text() + " (on " + method + ")"));
        return Stream.concat(plan.calls().contains(method) ? own.stream() : Stream.empty(), itsOwn.stream())
                .toList();
    }

    private List<Conjunct> declaredOn(Method method) {
        return declared.computeIfAbsent(
                method,
                key -> Conjunct.parse(Declared.on(method.node()).assumptions()).stream()
                        // Leaving an assumption out is sound.
                        .filter(conjunct -> conjunct.names().stream().noneMatch(Name::isOld)
                                || isAboutTheCallBefore(conjunct, method))
                        .toList());
    }

    private static boolean isPromise(Conjunct conjunct, Method method) {
        return conjunct.mentions(Names.RESULT::equals)
                && method.returnType().getSort() != Type.VOID
                && method.parameters().stream()
                        .noneMatch(parameter -> parameter.name().equals(Names.RESULT));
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
            boolean isConstant = Scalars.term(found.value()).orElseThrow() instanceof Constant;
            boolean stays =
                    (found.isLiteral() ? isConstant : anyMutable && cell.slot().isFinal())
                            || machine.path
                                    .script()
                                    .map(script -> !script.frees(name, found.value()))
                                    .orElseGet(() -> isFree(machine, found.value())
                                            && keepsItsValue(machine, found, cell, name));
            Storage storage = Storage.of(machine.heap.header(cell.object()), cell.slot());
            if ((!stays && !found.isLiteral()) || workspace.effects().mayHaveChanged(storage)) {
                ofFreedFields.add(conjunct);
            }
            if (!stays && replaced.add(cell)) {
                store.cells()
                        .poke(
                                machine,
                                cell.object(),
                                cell.slot(),
                                store.supplies()
                                        .supply(machine, new Outside(plan.supplier(program), name), found.type()));
            }
        }));
    }

    private boolean keepsItsValue(Machine machine, Found found, Names.Cell cell, String name) {
        Header object = machine.heap.header(cell.object());
        if (cell.slot().isFinal()
                || object.isOutside()
                || (found.value() instanceof Term.Input input && input.name().equals(name))) {
            return true;
        }
        workspace.effects().update();
        return cell.slot() instanceof Slot.Member
                && !workspace.effects().isEverWritten(Storage.of(object, cell.slot()));
    }

    private static boolean isFree(Machine machine, Value value) {
        return Scalars.term(value)
                .filter(term -> term instanceof Term.Input input && input.source() != Term.Source.UNMODELLED)
                .filter(term -> machine.path.premises().stream()
                        .noneMatch(premise -> premise.terms().contains(term)))
                .isPresent();
    }
}
