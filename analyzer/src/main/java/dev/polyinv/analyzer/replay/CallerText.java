package dev.polyinv.analyzer.replay;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.polyinv.analyzer.replay.TestClass.Helper;
import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.BytecodeWitness.Reading;
import dev.polyinv.frontend.BytecodeWitness.Setting;
import dev.polyinv.frontend.BytecodeWitness.Step;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.NumberType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** Writes a run as the statements of its caller. */
final class CallerText {
    static final String RECEIVER = "subject";

    private static final String RESULT = "result";

    /** A call with the steps that it takes, of which only the first may be repeated as a whole. */
    private record Call(Method method, List<Step> steps) {
        long repeat() {
            return steps.size() == 1 ? steps.get(0).repeat() : 1;
        }

        boolean threw() {
            return steps.get(steps.size() - 1).threw();
        }
    }

    /** A call whose arguments are written, except for those that are the same at every call. */
    private record Prepared(Call call, Map<LocalVariable, String> arguments) {}

    private final TestClass test;
    private final Access access;
    private final Type type;
    private final Subject subject;
    private final BytecodeWitness witness;

    /** What the first step is given, and what later ones read of the objects that it has supplied. */
    private final ArgumentText lasting;

    private final Map<Setting, String> constants = new HashMap<>();

    /** The parameters and the result that the property names. */
    private final Map<String, LocalVariable> named = new HashMap<>();

    private final Map<LocalVariable, String> variables = new HashMap<>();

    /** An expression for each name within {@code old}. */
    private final Map<String, String> oldValues = new HashMap<>();

    CallerText(TestClass test, Access access, Subject subject, BytecodeWitness witness) {
        this.test = test;
        this.access = access;
        this.subject = subject;
        this.witness = witness;
        type = Type.getObjectType(subject.className());
        lasting = new ArgumentText(test, access);
    }

    void write(AssertionText assertion) {
        List<Step> first = new ArrayList<>();
        List<Prepared> calls = prepare(calls(first));
        makeReceiver(calls.isEmpty());
        witness.constants().forEach(this::fix);
        Optional<Prepared> loop = witness.loop()
                .filter(method -> !method.isConstructor())
                .map(method -> prepare(new Call(method, first), lasting));
        lasting.roots(CallerText::field)
                .forEach(field -> test.add(List.of(lasting.assign(field, access.route(field, RECEIVER)))));
        List<Prepared> all = Stream.concat(loop.stream(), calls.stream()).toList();
        boolean singlesOutLast = !all.isEmpty()
                && (witness.breach().afterCall() || witness.breach().head().isPresent());
        Optional<Reading> oldResult = olds().filter(old -> isOfEachCall(old)
                        && Statements.root(old.current().name()).equals(RESULT))
                .findFirst();
        oldResult.ifPresent(old -> oldValues.put(
                old.name(),
                declare(
                        new LocalVariable(List.of("oldResult"), 0, old.type()),
                        Statements.literal(old.type(), new Constant(old.value().type(), 0)))));
        List<String> statements = new ArrayList<>();
        for (int k = 0; k < all.size(); k++) {
            long times = all.get(k).call.repeat() - (singlesOutLast && k == all.size() - 1 ? 1 : 0);
            if (times > 0) {
                String call = oldResult.isPresent()
                        ? oldValues.get(oldResult.get().name()) + " = " + expression(all.get(k)) + ";"
                        : statement(all.get(k));
                statements.add(Statements.repeated(
                        times, all.get(k).call.threw() ? "try { " + call + " } catch (Throwable expected) {}" : call));
            }
        }
        Statements.fold(statements).forEach(statement -> test.add(List.of(statement)));
        if (singlesOutLast) {
            last(all.get(all.size() - 1));
        }
        if (witness.breach().risk().isPresent()) {
            test.add(HazardHooks.conclusion(Optional.of(type.getClassName())
                    .filter(name -> all.isEmpty() && witness.start() instanceof BytecodeWitness.NoReceiver)));
        } else if (witness.breach().head().isEmpty()) {
            test.add(assertion.lines(this::read));
        }
    }

    /** Such as {@code state} for {@code state[0]}. The name of a class may come first, and is then all there is of it. */
    private static String field(String place) {
        return place.replaceFirst("[\\[ ].*|\\.length$", "");
    }

    /** The steps one by one, if a later one reads what an earlier one has supplied. Such a run has made no jump. */
    static List<Step> unrolled(BytecodeWitness witness) {
        return witness.steps().stream()
                .flatMap(step -> step.values().stream().anyMatch(given -> given.age() > 0)
                        ? Collections.nCopies((int) step.repeat(), step.times(1)).stream()
                        : Stream.of(step))
                .toList();
    }

    /** Adds the steps before the first call to a list of their own. */
    private List<Call> calls(List<Step> first) {
        List<Call> calls = new ArrayList<>();
        for (Step step : unrolled(witness)) {
            if (step.call().isPresent()) {
                calls.add(new Call(step.call().get(), new ArrayList<>(List.of(step))));
            } else {
                (calls.isEmpty() ? first : calls.get(calls.size() - 1).steps).add(step);
            }
        }
        first.forEach(step -> lasting.offer(step, age -> lasting));
        return calls;
    }

    private List<Prepared> prepare(List<Call> calls) {
        List<ArgumentText> given = new ArrayList<>();
        for (Call call : calls) {
            ArgumentText own = new ArgumentText(test, access);
            given.add(own);
            call.steps.forEach(step -> own.offer(
                    step, age -> age < given.size() ? Lists.reverse(given).get(age) : lasting));
        }
        List<Prepared> prepared = new ArrayList<>();
        for (int k = 0; k < calls.size(); k++) {
            prepared.add(prepare(calls.get(k), given.get(k)));
            lasting.inherit(given.get(k));
        }
        return prepared;
    }

    private Prepared prepare(Call call, ArgumentText given) {
        Map<LocalVariable, String> arguments = new HashMap<>();
        for (LocalVariable parameter : call.method.parameters()) {
            if (!witness.constants().contains(new Setting(call.method, parameter))) {
                arguments.put(parameter, given.take(parameter.name(), parameter.type()));
            }
        }
        return new Prepared(call, arguments);
    }

    private void fix(Setting setting) {
        LocalVariable parameter = setting.parameter();
        String value = lasting.take(parameter.name(), parameter.type());
        constants.put(setting, parameter.type().getSort() < Type.ARRAY ? value : declare(parameter, value));
    }

    private String declare(LocalVariable variable, String value) {
        String name = test.variable(access.declaredType(variable.type()), variable.name());
        test.add(List.of(name + " = " + value + ";"));
        return name;
    }

    private void makeReceiver(boolean isAll) {
        LocalVariable receiver = new LocalVariable(List.of(RECEIVER), 0, type);
        if (witness.start() instanceof BytecodeWitness.Shared shared) {
            Access.Route route = access.route(shared.name(), "null");
            test.use(Helper.FIELDS);
            declare(receiver, access.cast(type, "get(" + route.root() + ", " + Statements.quoted(route.path()) + ")"));
        } else if (witness.start() instanceof BytecodeWitness.Returned returned) {
            Prepared call = prepare(new Call(returned.factory(), List.of()), lasting);
            declare(receiver, access.cast(type, expression(call)));
        } else if (witness.start() instanceof BytecodeWitness.Constructed made) {
            access.instantiate(made.type());
            Prepared call = construction(made);
            if (isAll && isSubject(made.constructor())) {
                prepareLast(call);
            }
            String object = expression(call);
            declare(receiver, made.type().equals(subject.className()) ? object : access.cast(type, object));
        }
    }

    private boolean isSubject(Method constructor) {
        return subject.method()
                .filter(method -> method.name().equals(constructor.name()))
                .isPresent();
    }

    /** The frontend names a constructor's parameter {@code Filter(gain)}, unless the constructor is the subject. */
    private Prepared construction(BytecodeWitness.Constructed made) {
        Method constructor = made.constructor();
        Map<LocalVariable, String> arguments = new HashMap<>();
        for (LocalVariable parameter : constructor.parameters()) {
            String name = isSubject(constructor)
                    ? parameter.name()
                    : Program.simpleName(constructor.owner()) + "(" + parameter.name() + ")";
            arguments.put(
                    parameter,
                    made.literals().isPresent()
                            ? Statements.literal(parameter.type(), (Constant)
                                    Scalars.constant(made.literals().get().get(arguments.size())))
                            : lasting.take(name, parameter.type()));
        }
        return new Prepared(new Call(constructor, List.of()), arguments);
    }

    private Stream<Reading> olds() {
        return witness.breach().values().stream()
                .filter(Reading::isOld)
                .filter(old -> witness.breach().afterCall());
    }

    /** Whether it is the result or an argument, whose old value is that of the call before. */
    private boolean isOfEachCall(Reading old) {
        String name = old.current().name();
        return subject.method().isPresent()
                && witness.steps().stream()
                        .flatMap(step -> step.call().stream())
                        .anyMatch(method -> (name.equals(RESULT)
                                        && method.returnType().getSort() != Type.VOID)
                                || method.parameters().stream()
                                        .anyMatch(parameter -> parameter.names().contains(name)));
    }

    private void last(Prepared last) {
        prepareLast(last);
        olds().filter(old -> !oldValues.containsKey(old.name())).forEach(old -> {
            String variable = test.fresh(old.name());
            String value =
                    isOfEachCall(old) || Statements.root(old.current().name()).equals(RESULT)
                            ? Statements.literal(AssertionText.typeOf(old), old.value())
                            : read(old.current());
            test.add(List.of(AssertionText.typeOf(old).getClassName() + " " + variable + " = " + value + ";"));
            oldValues.put(old.name(), variable);
        });
        Method method = last.call.method;
        if (witness.breach().head().isEmpty() && last.call.threw()) {
            test.add(List.of(guarded(last)));
        } else if (witness.breach().afterCall()
                && !named.containsKey(RESULT)
                && method.returnType().getSort() != Type.VOID) {
            LocalVariable result = new LocalVariable(List.of(RESULT), 0, method.returnType());
            named.put(RESULT, result);
            variables.put(result, declare(result, expression(last)));
        } else {
            test.add(List.of(statement(last)));
        }
    }

    /** Keeps the arguments that the property names in variables, or starts to count the visits to its loop head. */
    private void prepareLast(Prepared last) {
        witness.breach()
                .head()
                .ifPresent(head -> test.add(List.of("Hooks." + Hooks.VISITS + " = " + head.visit() + "L;")));
        for (Reading reading : witness.breach().afterCall() ? witness.breach().values() : List.<Reading>of()) {
            String root = Statements.root(reading.current().name());
            last.call.method.parameters().stream()
                    .filter(parameter -> parameter.names().contains(root))
                    .findFirst()
                    .ifPresent(parameter -> {
                        named.put(root, parameter);
                        last.arguments.put(
                                parameter,
                                variables.computeIfAbsent(parameter, key -> declare(key, argument(last, key))));
                    });
        }
    }

    private String read(Reading reading) {
        if (reading.isOld()) {
            String old = requireNonNull(oldValues.get(reading.name()));
            return reading.type().getSort() == Type.BOOLEAN
                            && reading.current().name().equals(RESULT)
                    ? old + " ? 1 : 0"
                    : old;
        }
        String root = Statements.root(reading.name());
        LocalVariable variable = named.get(root);
        NumberType number = reading.value().type();
        if (variable != null) {
            return access.read(
                    requireNonNull(variables.get(variable)),
                    variable.type(),
                    reading.name().substring(root.length()),
                    number);
        }
        return constants.entrySet().stream()
                .filter(constant -> constant.getKey().parameter().name().equals(root) && !root.equals(reading.name()))
                .findFirst()
                .map(constant -> access.read(
                        constant.getValue(),
                        constant.getKey().parameter().type(),
                        reading.name().substring(root.length()),
                        number))
                .orElseGet(() -> access.read(access.route(reading.name(), RECEIVER), number));
    }

    private String argument(Prepared call, LocalVariable parameter) {
        return requireNonNull(
                call.arguments.getOrDefault(parameter, constants.get(new Setting(call.call.method, parameter))));
    }

    private String expression(Prepared call) {
        Method method = call.call.method;
        return access.call(
                method,
                RECEIVER,
                method.parameters().stream().map(each -> argument(call, each)).toList());
    }

    private String guarded(Prepared call) {
        return call.call.threw() ? "try { " + statement(call) + " } catch (Throwable expected) {}" : statement(call);
    }

    /** A cast is no statement. */
    private String statement(Prepared call) {
        return expression(call).replaceFirst("^\\(.*?\\) ", "") + ";";
    }
}
