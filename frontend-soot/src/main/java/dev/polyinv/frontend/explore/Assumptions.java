package dev.polyinv.frontend.explore;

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

/** Starts each call, and applies each part of each assumption at the time when it holds. */
final class Assumptions implements Environment {
    private final Plan plan;
    private final Program program;
    private final Context context;
    private final Writers writers;
    private final Arguments arguments;
    private final Inputs inputs;
    private final List<Conjunct> own;
    private final Map<Method, List<Conjunct>> declared = new HashMap<>();
    private final Set<String> trusted = new LinkedHashSet<>();

    Assumptions(Plan plan, Program program, FieldUses uses, Budget budget) {
        this.plan = plan;
        this.program = program;
        context = new Context(program, uses, this, budget);
        writers = new Writers(plan, uses);
        arguments = new Arguments(plan);
        inputs = new Inputs(context);
        // What a method promises of its own result is for its callers, and is never used to prove the method.
        own = Conjunct.parse(plan.subject().assumptions()).stream()
                .filter(conjunct -> plan.method().stream().noneMatch(method -> isPromise(conjunct, method)))
                .toList();
    }

    Context context() {
        return context;
    }

    Writers writers() {
        return writers;
    }

    Arguments arguments() {
        return arguments;
    }

    Inputs inputs() {
        return inputs;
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
                context,
                machine,
                plan.type(),
                Optional.ofNullable(machine.roots().get(Supplies.RECEIVER)),
                variables);
    }

    /** The state that the constructor has left: supplies the constant parameters, and applies what holds only now. */
    void start(Machine machine) {
        plan.calls()
                .forEach(method -> arguments.supply(context.supplies(), machine, method, arguments.constant(method)));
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
        if (repeatsCalls()) {
            plan.calls().forEach(method -> context.callers().enter(machine, method));
        }
    }

    /** Starts a call with fresh arguments. */
    void enter(Machine machine, Method method) {
        arguments.supply(context.supplies(), machine, method, arguments.fresh(method));
        Names names = names(machine, arguments.of(machine, method));
        perCall(method).forEach(conjunct -> inputs.assume(machine, conjunct, names));
        context.callers().enter(machine, method);
        machine.call(program.code(method), arguments.inOrder(machine, method));
    }

    void leave(Machine machine, Method method) {
        arguments.forgetFresh(machine, method);
        perCall(method).forEach(conjunct -> inputs.forget(machine, conjunct));
    }

    @Override
    public void assumeOf(Machine machine, Outside element, Type type, Value value) {
        inputs.assumeOfElement(machine, element, new Found(value, type));
    }

    @Override
    public Optional<Value> assumedResult(Machine machine, Call call) {
        Method outermost = machine.frames().get(0).code().method();
        List<Conjunct> callers = plan.calls().contains(outermost)
                ? conjuncts(outermost)
                : Stream.concat(own.stream(), declaredOn(outermost).stream()).toList();
        List<Conjunct> promises = new ArrayList<>();
        call.target()
                .ifPresent(callee -> declaredOn(callee).stream()
                        .filter(conjunct -> isPromise(conjunct, callee))
                        .forEach(conjunct -> {
                            promises.add(conjunct);
                            trusted.add(conjunct.text() + " (on " + callee + ", of its result only)");
                        }));
        return inputs.result(machine, call, callers, promises, names(machine, Map.of()));
    }

    @Override
    public boolean describes(Outside place) {
        return inputs.describes(place);
    }

    @Override
    public boolean namesElementFrom(Outside array, int index) {
        return inputs.namesElementFrom(array, index);
    }

    @Override
    public boolean isWithinReach(Field field) {
        return writers.isWithinReach(program, field);
    }

    @Override
    public boolean repeatsCalls() {
        return plan.form() != Form.LOOP;
    }

    @Override
    public boolean mayHaveChanged(Field field, boolean contents) {
        return plan.form() == Form.LOOP && !program.isJdk(field.owner()) && writers.mayHaveChanged(field, contents);
    }

    @Override
    public boolean hasRivalWriter(Field field) {
        return plan.form() != Form.CLASS && !writers.others(field).isEmpty();
    }

    @Override
    public boolean isClassInvariant() {
        return plan.form() == Form.CLASS;
    }

    private List<Conjunct> perCall(Method method) {
        List<Variable> fresh = arguments.fresh(method);
        return conjuncts(method).stream()
                .filter(conjunct -> conjunct.namesAny(fresh))
                .toList();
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
                method, key -> Conjunct.parse(Declared.on(method.node()).assumptions()));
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
            boolean stays = found.isLiteral()
                    || (anyMutable && cell.slot().isFinal())
                    || (isFree(machine, found.value())
                            && (writers.keepsItsValue(cell.slot())
                                    || (found.value() instanceof Term.Input input
                                            && input.name().equals(name))
                                    || machine.heap().header(cell.object()).isOutside()));
            if (!stays && replaced.add(cell)) {
                Outside origin = new Outside(plan.supplier(program), name);
                context.memory()
                        .poke(
                                machine,
                                cell.object(),
                                cell.slot(),
                                context.supplies().supply(machine, origin, found.type()));
            }
        }));
    }

    private static boolean isFree(Machine machine, Value value) {
        return Scalars.term(value)
                .filter(term -> term instanceof Term.Input input && input.source() != Term.Source.UNMODELLED)
                .filter(term -> machine.path().premises().stream()
                        .noneMatch(premise -> premise.terms().contains(term)))
                .isPresent();
    }
}
