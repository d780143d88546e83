package dev.polyinv.frontend.effects;

import com.google.common.collect.ImmutableSet;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.jdk.JdkMethod.Callbacks;
import dev.polyinv.frontend.jdk.JdkTable;
import dev.polyinv.frontend.value.Header;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Who may call whom, by the class hierarchy. It is built on demand, and serves every claim about one program. */
public final class CallGraph {
    /** Past this many methods, a search stops and takes every further method to be reached. */
    static final int MAX_METHODS = 500;

    /** Past this many subtypes, their overrides aren't listed. */
    static final int MAX_SUBTYPES = 500;

    /** An instruction that calls a method, or makes a lambda of it. */
    record CallSite(Method caller, AbstractInsnNode instruction) {}

    private final Program program;
    private final JdkTable jdk;
    private final Map<Method, DefUse> defUses = new HashMap<>();
    private final Map<Method, List<CallSite>> callers = new HashMap<>();
    private final Map<Reference, Optional<Set<Method>>> implementations = new HashMap<>();
    private final Map<List<Object>, Reach> ofObjects = new HashMap<>();
    private final Map<String, Reach> initialised = new HashMap<>();
    private final Map<List<String>, List<Method>> callbacks = new HashMap<>();
    private final Map<OpaqueCall, Reach> reaches = new HashMap<>();

    private Runnable clock = () -> {};

    CallGraph(Program program, JdkTable jdk) {
        this.program = program;
        this.jdk = jdk;
    }

    /** During the task, and no longer, long searches run the clock from time to time. It may end them by throwing. */
    <T> T watching(Runnable taskClock, Supplier<T> task) {
        Runnable outer = clock;
        clock = taskClock;
        try {
            return task.get();
        } finally {
            clock = outer;
        }
    }

    void requireTime() {
        clock.run();
    }

    public Reach reach(OpaqueCall call) {
        return reaches.computeIfAbsent(call, key -> search().fromCall(call));
    }

    /** All that the static initialisers of a class may run. What the JDK calls back isn't looked into. */
    Reach initialisedBy(String type) {
        return initialised.computeIfAbsent(type, key -> search().fromInitialisers(type));
    }

    /** All that the {@code assert} statements of a method may run. A write to a local counts as a write. */
    public Reach assertions(Method method) {
        return search().fromAssertions(method);
    }

    /** All that whoever holds an object may run. */
    Reach methodsOf(Header object) {
        return ofObjects.computeIfAbsent(
                List.of(object.type(), object.lambda()), key -> search().fromMethodsOf(object));
    }

    private ReachSearch search() {
        return new ReachSearch(this, program, jdk);
    }

    Stream<Field> staticsRead(Reach reach) {
        return reach.methods().stream()
                .flatMap(Method::instructions)
                .flatMap(each -> each instanceof FieldInsnNode load && load.getOpcode() == Opcodes.GETSTATIC
                        ? Stream.of(program.field(load))
                        : Stream.empty());
    }

    public DefUse defUse(Method method) {
        requireTime();
        return defUses.computeIfAbsent(method, DefUse::new);
    }

    /**
     * The arguments of each call that makes an object with a constructor, and isn't just the first step of another. A
     * list is empty unless they are all literal numbers.
     */
    public List<Optional<List<Number>>> instantiations(Method constructor) {
        return callers(constructor).stream()
                .filter(site -> !(site.caller.isConstructor()
                        && site.caller.owner().equals(constructor.owner())
                        && defUse(site.caller).isOnThis(site.instruction)))
                .map(site -> {
                    List<Number> literals = IntStream.rangeClosed(
                                    1, constructor.parameters().size())
                            .boxed()
                            .flatMap(k -> defUse(site.caller).literal(site.instruction, k).stream())
                            .toList();
                    return Optional.of(literals)
                            .filter(all -> site.instruction instanceof MethodInsnNode
                                    && all.size() == constructor.parameters().size());
                })
                .distinct()
                .toList();
    }

    /** The instructions on the classpath that may call a method. Calls that name a type of the JDK are left out. */
    List<CallSite> callers(Method method) {
        requireTime();
        return callers.computeIfAbsent(method, key -> {
            Predicate<String> mayDispatch = owner -> method.isVirtual()
                    && (program.isSubtype(method.owner(), owner)
                            || program.overridden(method).stream()
                                    .anyMatch(declared -> declared.owner().equals(owner)));
            Predicate<String> related = owner ->
                    !program.isJdk(owner) && (program.isSubtype(owner, method.owner()) || mayDispatch.test(owner));
            List<CallSite> sites = new ArrayList<>();
            for (Method caller : program.methodsOf(
                    program.classesNaming(method.owner(), method.name(), method.node().access, related))) {
                for (AbstractInsnNode instruction : caller.node().instructions) {
                    (instruction instanceof MethodInsnNode call
                                    ? Optional.of(Reference.of(call))
                                    : Reference.lambdaIn(instruction))
                            .filter(named -> named.name().equals(method.name())
                                    && named.descriptor().equals(method.descriptor()))
                            .filter(named -> related.test(named.owner()))
                            .filter(named -> program.resolve(named).equals(Optional.of(method))
                                    || (instruction.getOpcode() != Opcodes.INVOKESPECIAL
                                            && mayDispatch.test(named.owner())))
                            .ifPresent(named -> sites.add(new CallSite(caller, instruction)));
                }
            }
            return sites;
        });
    }

    /** The methods on the classpath that a virtual call may run, lambdas aside. Empty if they are too many to list. */
    public Optional<Set<Method>> implementations(Reference named) {
        return implementations.computeIfAbsent(named, key -> {
            Optional<Method> declared = program.resolve(named);
            boolean isOpen = declared.isEmpty()
                    || (declared.get().isVirtual() && !declared.get().has(Opcodes.ACC_FINAL));
            List<String> subtypes = isOpen ? program.subtypes(named.owner()) : List.of();
            return subtypes.size() > MAX_SUBTYPES
                    ? Optional.empty()
                    : Optional.of(Stream.concat(Stream.of(named.owner()), subtypes.stream())
                            .flatMap(type -> (declared.isPresent()
                                            ? program.dispatch(type, declared.get())
                                            : program.resolve(type, named.name(), named.descriptor()))
                                    .stream())
                            .filter(this::isOnClasspath)
                            .collect(ImmutableSet.toImmutableSet()));
        });
    }

    /** Whether code that isn't on the classpath may be what a call runs. The table speaks for the types that it lists. */
    boolean mayBeAbsent(Reference named) {
        return jdk.of(named)
                .map(row -> row.callbacks() == Callbacks.ANY)
                .orElseGet(() -> program.resolve(named)
                        .filter(method ->
                                method.has(Opcodes.ACC_NATIVE) || (method.hasBody() && !program.isJdk(method.owner())))
                        .isEmpty());
    }

    /** The methods by which the JDK may call an object of exactly this class, if it knows it by another type. */
    List<Method> callbacks(String type, String declared) {
        return callbacks.computeIfAbsent(List.of(type, declared), key -> findCallbacks(type, declared));
    }

    private List<Method> findCallbacks(String type, String declared) {
        Stream<String> known = Stream.of(
                        JdkTable.INSPECTED.stream(),
                        program.ancestry(declared).stream(),
                        program.ancestry(type).stream()
                                .filter(program::isJdk)
                                .limit(1)
                                .flatMap(parent -> program.ancestry(parent).stream()))
                .flatMap(types -> types);
        return known.distinct()
                .filter(each -> program.isSubtype(type, each))
                .flatMap(each -> program.methodsOf(each).stream())
                .filter(method -> method.isVirtual()
                        && jdk.of(method).isPresent()
                        && !method.name().matches("clone|finalize"))
                .flatMap(method -> program.dispatch(type, method).stream())
                .filter(this::isOnClasspath)
                .toList();
    }

    boolean isOnClasspath(Method method) {
        return method.hasBody() && !program.isJdk(method.owner());
    }
}
