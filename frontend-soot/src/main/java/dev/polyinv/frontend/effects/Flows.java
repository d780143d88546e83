package dev.polyinv.frontend.effects;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.ReferenceTracer.Seed;
import dev.polyinv.frontend.effects.Use.Simple;
import dev.polyinv.frontend.jdk.JdkTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Finds all that the code on the classpath does with a field, and with what the field refers to, under any name. */
public final class Flows {
    /** The results and the fields through which one field's objects are followed. */
    private static final int MAX_SEEDS = 2000;

    private static final int MAX_USERS = 100;

    /**
     * What one method does with a field, or with what the field refers to.
     *
     * @param onThis whether it is the field of the method's own receiver
     * @param direct false if the reference has come by way of a result or of another field
     * @param storer the method that has put it into another field
     */
    record Access(Method by, boolean onThis, boolean direct, Optional<Method> storer, Use use) {}

    private final Program program;
    private final JdkTable jdk;
    private final CallGraph calls;
    private final Map<Field, List<Seed>> mentions = new HashMap<>();

    private final Map<List<Object>, Set<Use>> ofParameters = new HashMap<>();
    private final Map<String, Set<Object>> reflected = new HashMap<>();
    private final Map<List<String>, Boolean> reflects = new HashMap<>();
    private final Map<Field, Set<Access>> accesses = new HashMap<>();

    Flows(Program program, JdkTable jdk, CallGraph calls) {
        this.program = program;
        this.jdk = jdk;
        this.calls = calls;
    }

    /** Whether a call may write what outlasts it. A static method that is given no object can reach only static fields. */
    public boolean mayWriteState(Method method) {
        Reach reach = calls.reach(new OpaqueCall.Body(method));
        if (!method.isStatic()
                || method.parameters().stream().anyMatch(each -> each.type().getSort() >= Type.ARRAY)) {
            return !reach.isPure() || method.isConstructor();
        }
        return !reach.unlisted().isEmpty()
                || reach.methods().stream()
                        .anyMatch(callee -> callee.instructions()
                                .anyMatch(each -> each.getOpcode() == Opcodes.PUTSTATIC
                                        || (each instanceof FieldInsnNode load
                                                && load.getOpcode() == Opcodes.GETSTATIC
                                                && !program.isJdk(load.owner)
                                                && program.field(load).isReference()
                                                && tracer().summary(new Seed(callee, load)).stream()
                                                        .map(Use::action)
                                                        .anyMatch(action -> action instanceof Use.WritesField
                                                                || action instanceof Use.WritesElement
                                                                || action == Simple.UPDATES
                                                                || action == Simple.LOSES))));
    }

    /** Whether a caller can give a field any value: it is accessible, or a setter stores its argument there untested. */
    public boolean isSettable(Field field) {
        return isSetFromArgument(field, false);
    }

    /** The same for an object that the caller makes, so that a constructor will do too. */
    public boolean isChosenByItsMaker(Field field) {
        return isSetFromArgument(field, true);
    }

    private boolean isSetFromArgument(Field field, boolean byConstructor) {
        return !field.has(Opcodes.ACC_PRIVATE)
                || mentions(field).stream().anyMatch(store -> {
                    Method setter = store.method();

                    return isStore(store)
                            && (!setter.isInitializer() || (byConstructor && setter.isConstructor()))
                            && !setter.has(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)
                            && setter.instructions()
                                    .allMatch(each -> each.getOpcode() < Opcodes.IFEQ
                                            || (each.getOpcode() >= Opcodes.IRETURN
                                                    && each.getOpcode() <= Opcodes.PUTFIELD)
                                            || (setter.isConstructor() && each.getOpcode() == Opcodes.INVOKESPECIAL))
                            && calls.defUse(setter).definitions(store.definition(), field.isStatic() ? 0 : 1).stream()
                                    .anyMatch(each -> each.getOpcode() == Opcodes.NOP);
                });
    }

    /** Whether code looks a field up by its name, as for an atomic updater, or may write it by reflection on its class. */
    boolean isReflected(Field field) {
        return reflects(field.owner(), "getDeclaredField", "set(?!Accessible).*")
                || reflects(field.owner(), "getDeclaredMethod", "invoke")
                || reflected
                        .computeIfAbsent(
                                field.owner(),
                                owner -> JdkTable.FIELD_FINDERS.stream()
                                        .flatMap(finder -> program
                                                .methodsOf(program.classesNaming(
                                                        owner, finder, Opcodes.ACC_PRIVATE, program::isJdk))
                                                .stream())
                                        .flatMap(Method::instructions)
                                        .flatMap(each -> each instanceof LdcInsnNode constant
                                                ? Stream.of(constant.cst)
                                                : Stream.empty())
                                        .collect(toSet()))
                        .contains(field.name());
    }

    /** Whether code may call a private constructor of a class by reflection. */
    public boolean isMadeByReflection(String type) {
        return reflects(type, "getDeclaredConstructor", "newInstance");
    }

    /** Whether a method of a class or of its ancestors, or one of its nest that has its literal, looks up members and uses them. */
    private boolean reflects(String type, String finder, String use) {
        return reflects.computeIfAbsent(
                List.of(type, finder),
                key -> Stream.concat(program.nest(type).stream(), program.ancestry(type).stream())
                        .filter(each -> !program.isJdk(each))
                        .flatMap(each -> program.methodsOf(each).stream())
                        .filter(method -> program.isSubtype(type, method.owner())
                                || method.instructions()
                                        .anyMatch(each -> each instanceof LdcInsnNode literal
                                                && literal.cst.equals(Type.getObjectType(type))))
                        .anyMatch(method -> calls(method, "java/lang/Class", finder + "s?")
                                && calls(method, "java/lang/reflect/", use)));
    }

    private static boolean calls(Method method, String ownerPrefix, String name) {
        return method.instructions()
                .anyMatch(each -> each instanceof MethodInsnNode call
                        && call.owner.startsWith(ownerPrefix)
                        && call.name.matches(name));
    }

    /** Whether any code assigns the literal {@code null} to a field. */
    public boolean isSetToNull(Field field) {
        return mentions(field).stream()
                .filter(Flows::isStore)
                .anyMatch(store ->
                        calls.defUse(store.method()).definitions(store.definition(), field.isStatic() ? 0 : 1).stream()
                                .anyMatch(each -> each.getOpcode() == Opcodes.ACONST_NULL));
    }

    /** The reads of a field. */
    List<Access> readers(Field field) {
        return loads(field).stream()
                .map(load -> new Access(load.method(), isOnThis(load), true, Optional.empty(), Use.ITSELF))
                .toList();
    }

    /** The assignments to a field. */
    List<Access> assignments(Field field) {
        return mentions(field).stream()
                .filter(Flows::isStore)
                .map(store -> new Access(
                        store.method(),
                        isOnThis(store),
                        true,
                        Optional.empty(),
                        Use.ITSELF.doing(new Use.WritesField(field))))
                .toList();
    }

    /** All that is done with what a field refers to. */
    Set<Access> accesses(Field field) {
        return accesses.computeIfAbsent(field, key -> {
            Set<Access> found = new LinkedHashSet<>();
            ReferenceTracer tracer = tracer();
            loads(field)
                    .forEach(load -> tracer.summary(load)
                            .forEach(use -> found.add(new Access(
                                    load.method(),
                                    isOnThis(load),
                                    true,
                                    Optional.empty(),
                                    use.onReceiver(isOnThis(load))))));
            shallowCopies(field)
                    .forEach(copier -> found.add(
                            new Access(copier, true, true, Optional.empty(), Use.ITSELF.doing(Simple.HANDS_OUT))));
            return spread(found);
        });
    }

    /** All that is done with some parameters of a method. The receiver is the first. */
    Set<Access> accesses(Method method, int parameters) {
        return spread(IntStream.range(0, parameters)
                .boxed()
                .flatMap(k -> summary(method, k).stream())
                .map(use -> new Access(method, false, false, Optional.empty(), use))
                .collect(toCollection(LinkedHashSet::new)));
    }

    /** What a method does with one parameter. The receiver is the first. */
    Set<Use> summary(Method method, int parameter) {
        return ofParameters.computeIfAbsent(List.of(method, parameter), key -> tracer().summary(method, parameter));
    }

    private ReferenceTracer tracer() {
        return new ReferenceTracer(program, jdk, calls);
    }

    /** Adds what the callers of a method do with its result, and what the readers of a field do with what is stored there. */
    private Set<Access> spread(Set<Access> found) {
        Deque<Access> pending = new ArrayDeque<>(found);
        Set<Object> followed = new HashSet<>();
        ReferenceTracer tracer = tracer();
        while (!pending.isEmpty()) {
            Access access = pending.remove();
            Use use = access.use;
            Optional<Method> storer = use.action() instanceof Use.StoresIn
                    ? access.storer.or(() -> Optional.of(access.by))
                    : access.storer;
            if (!(use.action() instanceof Use.StoresIn) && use.action() != Simple.RETURNS) {
                continue;
            }
            Optional<List<Seed>> seeds = followed.size() > MAX_SEEDS || tracer.isSpent()
                    ? Optional.empty()
                    : use.action() instanceof Use.StoresIn store
                            ? Optional.of(loads(store.field()))
                            : results(access.by);
            if (seeds.isEmpty()) {
                found.add(new Access(access.by, false, false, storer, use.doing(Simple.SPREADS)));
            }
            for (Seed seed : seeds.orElse(List.of())) {
                if (followed.add(List.of(seed, use, storer))) {
                    Set<Use> next = seed.definition() instanceof InvokeDynamicInsnNode
                            ? Set.of(Use.ITSELF.doing(Simple.SPREADS))
                            : tracer.summary(seed);
                    next.stream()
                            .map(each -> new Access(
                                    seed.method(), false, false, storer, use.then(each.onReceiver(isOnThis(seed)))))
                            .filter(found::add)
                            .forEach(pending::add);
                }
            }
        }
        return found;
    }

    /** The calls that may give a method's result. Empty if it overrides a method of the JDK that too many classes call. */
    private Optional<List<Seed>> results(Method method) {
        List<Seed> seeds = calls.callers(method).stream()
                .map(site -> new Seed(site.caller(), site.instruction()))
                .collect(toCollection(ArrayList::new));
        if (program.overridden(method).stream().anyMatch(declared -> program.isJdk(declared.owner()))) {
            List<String> users = program.classesNaming(
                    method.owner(),
                    method.name(),
                    Opcodes.ACC_PUBLIC,
                    owner -> program.isJdk(owner) && program.isSubtype(method.owner(), owner));
            if (users.size() > MAX_USERS) {
                return Optional.empty();
            }
            program.methodsOf(users)
                    .forEach(caller -> caller.instructions()
                            .filter(each -> each instanceof MethodInsnNode call
                                    && call.name.equals(method.name())
                                    && call.desc.equals(method.descriptor())
                                    && program.isSubtype(method.owner(), call.owner))
                            .forEach(call -> seeds.add(new Seed(caller, call))));
        }
        return Optional.of(seeds);
    }

    private List<Seed> mentions(Field field) {
        return mentions.computeIfAbsent(
                field,
                key -> program
                        .methodsOf(program.classesNaming(
                                field.owner(),
                                field.name(),
                                field.access(),
                                owner -> program.isSubtype(owner, field.owner())))
                        .stream()
                        .flatMap(method -> method.instructions()
                                .filter(each -> each instanceof FieldInsnNode access
                                        && access.name.equals(field.name())
                                        && program.field(access).equals(field))
                                .map(access -> new Seed(method, access)))
                        .toList());
    }

    private List<Seed> loads(Field field) {
        return mentions(field).stream().filter(each -> !isStore(each)).toList();
    }

    /** {@code Object.clone} gives a second object with the same references. */
    private List<Method> shallowCopies(Field field) {
        return Stream.concat(
                        program.ancestry(field.owner()).stream(),
                        field.isStatic() || program.isJdk(field.owner())
                                ? Stream.empty()
                                : program.subtypes(field.owner()).stream())
                .filter(type -> !field.isStatic() && !program.isJdk(type))
                .flatMap(type -> program.methodsOf(type).stream())
                .filter(method -> method.instructions()
                        .anyMatch(each -> each instanceof MethodInsnNode call
                                && call.name.equals("clone")
                                && program.isJdk(call.owner)))
                .toList();
    }

    private static boolean isStore(Seed mention) {
        return mention.definition().getOpcode() == Opcodes.PUTFIELD
                || mention.definition().getOpcode() == Opcodes.PUTSTATIC;
    }

    private boolean isOnThis(Seed mention) {
        return calls.defUse(mention.method()).isOnThis(mention.definition());
    }
}
