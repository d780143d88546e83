package dev.polyinv.campaign.client;

import com.google.common.base.Splitter;
import dev.polyinv.campaign.generate.Dice;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodNode;

/** One life of the classes under test: a new loader, then random actions, with the state judged after each. */
final class Run {
    /** Calls, turns of loops and array elements. The tables in a library's initialisers need this many. */
    private static final int FUEL = 1_000_000;

    private static final int MAX_LOOP_HEADS = 300;

    /** Of callbacks within calls, and of objects made to be arguments. */
    private static final int MAX_DEPTH = 3;

    private static final int MAX_SUBJECTS = 4;

    /** Ends a run that has left what the proof covers. Code may catch it, so {@link #over} is what counts. */
    private static final class Stop extends Error {
        private static final long serialVersionUID = 1;
    }

    private final Classes classes;
    private final Target target;
    private final Restrictions restrictions;
    private final Judge judge;
    private final Dice dice;
    private final Class<?> type;
    private final List<Class<?>> related = new ArrayList<>();
    private final Optional<Method> step;
    private final boolean oneObject;
    private final boolean startIsAssumed;
    private final Members members = new Members();
    private final Transcript transcript = new Transcript();
    private final Custody custody;
    private final Values values;
    private final Arguments arguments;
    private final Accesses accesses;

    /** The first arguments of the step method, for each receiver that it has been called on; null if it is static. */
    private final IdentityHashMap<@Nullable Object, Map<String, @Nullable Object>> started = new IdentityHashMap<>();

    private long fuel = FUEL;
    private int loopHeads;
    private int depth;
    private int ownCalls;
    private boolean constructed;
    private boolean over;
    private @Nullable Call current;

    Run(Classes classes, Target target, Restrictions restrictions, Judge judge, Dice dice)
            throws ClassNotFoundException {
        this.classes = classes;
        this.target = target;
        this.restrictions = restrictions;
        this.judge = judge;
        this.dice = dice;
        ClassLoader loader = classes.newLoader(dice.chance(0.5));
        type = loader.loadClass(target.className());
        for (String name : target.related()) {
            related.add(loader.loadClass(name));
        }
        step = target.method()
                .flatMap(node -> Arrays.stream(type.getDeclaredMethods())
                        .filter(method -> method.getName().equals(node.name)
                                && classes.find(method).equals(target.method())
                                && method.trySetAccessible())
                        .findFirst());
        oneObject = restrictions.oneObject();
        startIsAssumed = target.method()
                .filter(node -> !Conditions.of(target, node).onState().isEmpty())
                .isPresent();
        custody = new Custody(restrictions);
        values = new Values(dice, target, restrictions);
        arguments = new Arguments(this, dice, values, custody, restrictions);
        accesses = new Accesses(dice, custody, restrictions, arguments, transcript);
    }

    void play(int actions) {
        // Some faults need many steps in a row, and others much meddling between them.
        double ownShare = dice.pick(0.2, 0.4, 0.9);
        Hooks.during(this, () -> {
            try {
                prelude();
                for (int k = 0; k < actions && !over && judge.breach().isEmpty(); k++) {
                    act(ownShare);
                    if (!over && !custody.touchedFrozen()) {
                        judgeAll();
                    } else {
                        over = true;
                    }
                }
            } catch (Stop | LinkageError e) {
                over = true;
            }
        });
    }

    /** The subject's first use runs its initialisers, so other classes get their turn before it. */
    private void prelude() {
        while (dice.chance(0.6)) {
            Class<?> other = dice.pick(related);
            if (dice.chance(0.5)) {
                initialise(other);
            } else {
                callOneOf(members.staticsAndConstructors(other), null);
            }
        }
    }

    private void act(double ownShare) {
        if (dice.chance(ownShare)) {
            callOwn();
        } else if (dice.chance(0.7)) {
            callAny();
        } else if (dice.chance(0.85)) {
            accesses.useFieldOrElement(related);
        } else {
            initialise(dice.pick(related));
        }
    }

    private void judgeAll() {
        List<@Nullable Object> receivers = new ArrayList<>(isStatic() ? started.keySet() : subjects());
        for (Object receiver : receivers) {
            if (!startIsAssumed || started.containsKey(receiver)) {
                judge.betweenCalls(new Scope(type, receiver, Map.of()));
            }
        }
    }

    private boolean isStatic() {
        return step.filter(Members::isStatic).isPresent();
    }

    /** The held objects that the property is about. */
    private List<Object> subjects() {
        return custody.held().stream()
                .filter(object -> type.isInstance(object) && isCovered(object.getClass()))
                .limit(oneObject ? 1 : Long.MAX_VALUE)
                .toList();
    }

    private boolean isCovered(Class<?> subclass) {
        return subclass == type
                || (related.contains(subclass)
                        && !restrictions.noSubclasses()
                        && step.stream()
                                .noneMatch(method -> Arrays.stream(subclass.getDeclaredMethods())
                                        .anyMatch(other -> other.getName().equals(method.getName()))));
    }

    private void callOwn() {
        List<Object> subjects = subjects();
        if (isStatic()) {
            call(step.orElseThrow(), null);
        } else if (subjects.isEmpty() || (subjects.size() < MAX_SUBJECTS && dice.chance(0.12))) {
            construct(dice.pick(related.stream().filter(type::isAssignableFrom).toList()));
        } else {
            Object receiver = dice.pick(subjects);
            callOneOf(step.isPresent() ? List.of(step.get()) : members.methodsOn(type), receiver);
        }
    }

    private void callAny() {
        List<Object> objects = custody.held().stream()
                .filter(object -> Reach.isUnderTest(object.getClass()))
                .toList();
        if (objects.isEmpty() || dice.chance(0.35)) {
            callOneOf(members.staticsAndConstructors(dice.chance(0.4) ? type : dice.pick(related)), null);
        } else {
            Object receiver = dice.pick(objects);
            callOneOf(members.methodsOn(receiver.getClass()), receiver);
        }
    }

    /** By a constructor, a factory or a constant. Null if that fails. */
    @Nullable
    Object construct(Class<?> wanted) {
        if (wanted.isEnum() && wanted.getEnumConstants().length > 0) {
            Object constant = dice.pick(List.of(wanted.getEnumConstants()));
            transcript.add(depth, transcript.name(constant) + " = " + ((Enum<?>) constant).name());
            custody.receive(constant);
            return constant;
        }
        return callOneOf(
                members.staticsAndConstructors(wanted).stream()
                        .filter(code -> !(code instanceof Method method) || method.getReturnType() == wanted)
                        .toList(),
                null);
    }

    private @Nullable Object callOneOf(List<Executable> menu, @Nullable Object receiver) {
        return menu.isEmpty() ? null : call(dice.pick(menu), receiver);
    }

    private @Nullable Object call(Executable code, @Nullable Object receiver) {
        boolean isStep = step.filter(code::equals).isPresent();
        boolean makesSubject = code instanceof Constructor && type.isAssignableFrom(code.getDeclaringClass());
        boolean onSubject = subjects().stream().anyMatch(subject -> subject == receiver);
        if (depth >= MAX_DEPTH
                || (!isStep && restrictions.barsCall(Members.key(code)))
                || (makesSubject && oneObject && constructed)
                || (type.isInstance(receiver) && !onSubject && (oneObject || isStep || restrictions.noSubclasses()))) {
            return null;
        }
        Optional<MethodNode> node = classes.find(code);
        Call call = new Call(
                code,
                receiver,
                node.map(Bytecode::parameterNames)
                        .orElseGet(() -> IntStream.range(0, code.getParameterCount())
                                .mapToObj(k -> "arg" + k)
                                .toList()),
                node.map(method -> Conditions.of(target, method)).orElse(Conditions.NONE),
                isStep || makesSubject || (step.isEmpty() && onSubject));
        Map<String, @Nullable Object> fixed =
                new HashMap<>(isStep ? started.getOrDefault(receiver, Map.of()) : Map.of());
        fixed.keySet().removeIf(name -> !restrictions.isConstant(name));
        depth++;
        try {
            Optional<Map<String, @Nullable Object>> chosen = arguments
                    .choose(call, fixed)
                    .filter(given -> given.entrySet().stream()
                            .noneMatch(each -> restrictions.barsArgument(each.getKey(), each.getValue())));
            boolean second = makesSubject && oneObject && constructed;
            return chosen.isEmpty() || second || (isStep && !mayStart(call))
                    ? null
                    : perform(call, chosen.get(), isStep);
        } finally {
            depth--;
        }
    }

    /** An assumption on a field binds each entry to a loop method, and the first call of a step method. */
    private boolean mayStart(Call call) {
        Scope scope = new Scope(type, call.receiver(), Map.of());
        return (started.containsKey(call.receiver()) && !judge.isAboutLoop())
                || call.conditions().onState().stream().allMatch(clause -> Conditions.admits(clause, scope));
    }

    private @Nullable Object perform(Call call, Map<String, @Nullable Object> given, boolean isStep) {
        int line = transcript.size();
        transcript.add(depth - 1, call.text(given.values(), transcript::name));
        boolean judged = isStep && current == null;
        Scope state = new Scope(type, call.receiver(), Map.of());
        Set<String> unbounded = judged ? judge.unbounded(state) : Set.of();
        if (isStep) {
            started.putIfAbsent(call.receiver(), given);
        }
        if (call.own()) {
            ownCalls += call.code() instanceof Method ? 1 : 0;
        } else {
            given.values().forEach(custody::touch);
            custody.touch(call.receiver());
        }
        Call outer = current;
        current = call;
        Object result = null;
        try {
            result = call.invoke(given.values());
            transcript.append(line, " -> " + transcript.name(result));
            custody.initialised(call.code().getDeclaringClass());
            if (call.code() instanceof Constructor) {
                custody.made(result);
            }
            custody.receive(result);

            if (judged && !over && !custody.touchedFrozen()) {
                Map<String, @Nullable Object> locals = new HashMap<>(given);
                locals.put("result", result);
                judge.afterReturn(new Scope(type, call.receiver(), locals));
                judge.stillBounded(state, unbounded);
            }
        } catch (InvocationTargetException e) {
            transcript.append(line, " throws " + transcript.name(e.getCause()));
            over |= !isFollowed(e.getCause(), call, given);
            custody.receive(e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        } finally {
            current = outer;
        }
        Object keeper = call.code() instanceof Constructor ? result : call.receiver();
        given.forEach((name, value) -> {
            custody.hold(value);
            if (call.own()) {
                custody.lend(keeper, name, value);
            }
        });
        spend(1);
        return result;
    }

    /** Whether a proof covers what comes after this exception. */
    private boolean isFollowed(Throwable thrown, Call call, Map<String, @Nullable Object> given) {
        if (thrown instanceof Error) {
            return false;
        }
        StackTraceElement[] trace = thrown.getStackTrace();
        boolean unmodelled = trace.length == 0 || trace[0].getModuleName() != null;
        boolean assumedThere = given.entrySet().stream()
                .anyMatch(each -> each.getValue() == null && call.conditions().name(each.getKey()));
        return !(unmodelled && restrictions.noFailures()) && !assumedThere;
    }

    private void initialise(Class<?> other) {
        transcript.add(depth, "initialise " + other.getSimpleName());
        try {
            custody.initialised(Class.forName(other.getName(), true, other.getClassLoader()));
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The body of each of the client's callbacks. */
    void callBack(Object[] given) {
        spend(FUEL / 1000);
        transcript.add(depth, "in a callback");
        Arrays.stream(given).forEach(custody::receive);
        if (!restrictions.inertCallbacks() && depth < MAX_DEPTH && dice.chance(0.7)) {
            act(0.4);
        }
        if (!restrictions.noFailures() && dice.chance(0.2)) {
            throw new IllegalStateException("a callback fails");
        }
    }

    /** A barred method is excused where the client led to it, and not where the subject's own call did. */
    void enter(String method) {
        spend(1);
        boolean own = current != null && current.own();
        boolean makesSubject = oneObject && method.startsWith(type.getSimpleName() + ".<init>/");
        if (!own && (restrictions.barsCall(method) || (makesSubject && constructed))) {
            throw stop();
        }
        // Another method calls the step method, with arguments that nobody has held to its assumptions.
        if (!own && step.map(Members::key).filter(method::equals).isPresent()) {
            throw stop();
        }
        constructed |= makesSubject;
    }

    void spend(int amount) {
        fuel -= amount;
        if (over || fuel < 0) {
            throw stop();
        }
    }

    private Error stop() {
        over = true;
        return new Stop();
    }

    void loopHead(String method, String names, Object[] held) {
        if (++loopHeads > MAX_LOOP_HEADS || over || judge.breach().isPresent() || custody.touchedFrozen()) {
            throw stop();
        }
        // Only where the client made the call has it seen to the assumptions.
        if (current != null
                && step.filter(current.code()::equals).isPresent()
                && target.method()
                        .filter(node -> method.equals(target.type().name + "." + node.name + node.desc))
                        .isPresent()) {
            Map<String, @Nullable Object> locals = new HashMap<>();
            List<String> list = Splitter.on(',').omitEmptyStrings().splitToList(names);
            IntStream.range(0, held.length).forEach(k -> locals.put(list.get(k), held[k]));
            judge.atLoopHead(new Scope(type, locals.remove("this"), locals));
        }
    }

    /** The hook on the way out checks it against the condition. */
    double input(String condition) {
        double value;
        int tries = 0;
        do {
            value = (Double) values.draw(double.class, Expression.literals(condition));
        } while (!Conditions.admitsResult(condition, value) && ++tries < 20);
        return value;
    }

    int ownCalls() {
        return ownCalls;
    }

    List<String> transcript() {
        return transcript.lines();
    }
}
