package dev.polyinv.frontend.effects;

import org.objectweb.asm.tree.AbstractInsnNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import dev.polyinv.frontend.code.Field;
import org.objectweb.asm.tree.FieldInsnNode;
import java.util.HashMap;
import java.util.HashSet;
import com.google.common.collect.ImmutableSet;
import java.util.stream.IntStream;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import dev.polyinv.frontend.jdk.JdkMethod;
import dev.polyinv.frontend.jdk.JdkTable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import dev.polyinv.frontend.code.Method;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.Opcodes;
import java.util.Optional;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import java.util.Set;
import org.objectweb.asm.Type;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;
import dev.polyinv.frontend.effects.CallGraph.CallSite;
import dev.polyinv.frontend.effects.DefUse.Operand;
import dev.polyinv.frontend.effects.Use.Simple;

/** Follows references forward through the code on the classpath, with a summary for each parameter of each method. */
public final class Flows {
    /** A reference that is passed deeper than this, or to more methods at once, is given up. */
    private static final int MAX_DEPTH = 32;

    private static final int MAX_TARGETS = 64;

    /**
     * What one method does with a field, or with what the field refers to.
     *
     * @param onThis whether it is the field of the method's own receiver
     * @param direct false if the reference has come by way of a result or of another field
     * @param storer the method that has put it into another field
     */
    record Access(Method by, boolean onThis, boolean direct, Optional<Method> storer, Use use) {}

    private record Seed(Method method, AbstractInsnNode definition) {}

    private final Program program;
    private final JdkTable jdk;
    private final CallGraph calls;
    private final Map<Field, List<Seed>> mentions = new HashMap<>();
    private final Map<Seed, Set<Use>> summaries = new HashMap<>();
    private final Map<Field, Set<Access>> accesses = new HashMap<>();
    private int depth;

    Flows(Program program, JdkTable jdk, CallGraph calls) {
        this.program = program;
        this.jdk = jdk;
        this.calls = calls;
    }

    /** Whether a call may write what outlasts it. A static method that is given no object can reach only static fields. */
    public boolean mayWriteState(Method method) {
        Reach reach = calls.reach(new OpaqueCall.Body(method));
        if (!method.isStatic() || method.parameters().stream().anyMatch(each -> each.type().getSort() >= Type.ARRAY)) {
            return !reach.isPure() || method.isConstructor();
        }
        return reach.methods().stream().anyMatch(callee -> callee.instructions().anyMatch(each -> each.getOpcode() == Opcodes.PUTSTATIC
                || (each instanceof FieldInsnNode load && load.getOpcode() == Opcodes.GETSTATIC && !program.isJdk(load.owner) && program.field(load).isReference()
                        && summary(new Seed(callee, load)).stream().map(Use::action).anyMatch(action -> action instanceof Use.WritesField || action instanceof Use.WritesElement || action == Simple.LOSES))));
    }

    /** Whether a caller can give a field any value: it is accessible, or a setter stores its argument there untested. */
    public boolean isSettable(Field field) {
        return !field.has(Opcodes.ACC_PRIVATE) || mentions(field).stream().anyMatch(store -> {
            Method setter = store.method;
            int last = setter.isStatic() ? 0 : 1;
            return isStore(store) && !setter.isInitializer() && !setter.has(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)
                    && setter.instructions().allMatch(each -> each.getOpcode() < Opcodes.IFEQ || (each.getOpcode() >= Opcodes.IRETURN && each.getOpcode() <= Opcodes.PUTFIELD))
                    && calls.defUse(setter).definitions(store.definition, field.isStatic() ? 0 : last).stream().anyMatch(each -> each.getOpcode() == Opcodes.NOP);
        });
    }

    /** The assignments to a field. */
    List<Access> assignments(Field field) {
        return mentions(field).stream()
                .filter(Flows::isStore)
                .map(store -> new Access(store.method, isOnThis(store), true, Optional.empty(), Use.ITSELF.doing(new Use.WritesField(field))))
                .toList();
    }

    /** All that is done with what a field refers to. */
    Set<Access> accesses(Field field) {
        return accesses.computeIfAbsent(field, key -> {
            Set<Access> found = new LinkedHashSet<>();
            loads(field).forEach(load -> summary(load).forEach(use -> found.add(new Access(load.method, isOnThis(load), true, Optional.empty(), use))));
            shallowCopies(field).forEach(copier -> found.add(new Access(copier, true, true, Optional.empty(), Use.ITSELF.doing(Simple.HANDS_OUT))));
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
        return summary(new Seed(method, calls.defUse(method).parameter(parameter)));
    }

    /** Adds what the callers of a method do with its result, and what the readers of a field do with what is stored there. */
    private Set<Access> spread(Set<Access> found) {
        Deque<Access> pending = new ArrayDeque<>(found);
        Set<Object> followed = new HashSet<>();
        while (!pending.isEmpty()) {
            Access access = pending.remove();
            Use use = access.use;
            Optional<Method> storer = use.action() instanceof Use.StoresIn ? access.storer.or(() -> Optional.of(access.by)) : access.storer;
            List<Seed> seeds = use.action() instanceof Use.StoresIn store ? loads(store.field()) : use.action() == Simple.RETURNS ? results(access.by) : List.of();
            for (Seed seed : seeds) {
                // A field that several methods fill is followed once for each, but only so often.
                Optional<Method> blamed = followed.size() < CallGraph.MAX_METHODS ? storer : Optional.empty();
                if (followed.add(List.of(seed, use, blamed))) {
                    Set<Use> next = seed.definition instanceof InvokeDynamicInsnNode ? Set.of(Use.ITSELF.doing(Simple.LOSES)) : summary(seed);
                    next.stream().map(each -> new Access(seed.method, false, false, blamed, use.then(each))).filter(found::add).forEach(pending::add);
                }
            }
        }
        return found;
    }

    private List<Seed> results(Method method) {
        List<CallSite> sites = new ArrayList<>(calls.callers(method));
        for (Method declared : program.overridden(method)) {
            if (program.isJdk(declared.owner())) {
                program.methodsNaming(declared.owner(), declared.name(), Opcodes.ACC_PUBLIC, owner -> program.isJdk(owner) && program.isSubtype(method.owner(), owner))
                        .forEach(caller -> caller.instructions()
                                .filter(each -> each instanceof MethodInsnNode call && call.name.equals(method.name()) && call.desc.equals(method.descriptor()) && program.isSubtype(method.owner(), call.owner))
                                .forEach(call -> sites.add(new CallSite(caller, call))));
            }
        }
        return sites.stream().map(site -> new Seed(site.caller(), site.instruction())).toList();
    }

    private List<Seed> mentions(Field field) {
        return mentions.computeIfAbsent(field, key -> program.methodsNaming(field.owner(), field.name(), field.access(), owner -> program.isSubtype(owner, field.owner())).stream()
                .flatMap(method -> method.instructions()
                        .filter(each -> each instanceof FieldInsnNode access && access.name.equals(field.name()) && program.field(access).equals(field))
                        .map(access -> new Seed(method, access)))
                .toList());
    }

    private List<Seed> loads(Field field) {
        return mentions(field).stream().filter(each -> !isStore(each)).toList();
    }

    /** {@code Object.clone} gives a second object with the same references. */
    private List<Method> shallowCopies(Field field) {
        return program.ancestry(field.owner()).stream()
                .filter(type -> !field.isStatic() && !program.isJdk(type))
                .flatMap(type -> program.methodsOf(type).stream())
                .filter(method -> method.instructions().anyMatch(each -> each instanceof MethodInsnNode call && call.name.equals("clone") && program.isJdk(call.owner)))
                .toList();
    }

    private static boolean isStore(Seed mention) {
        return mention.definition.getOpcode() == Opcodes.PUTFIELD || mention.definition.getOpcode() == Opcodes.PUTSTATIC;
    }

    private boolean isOnThis(Seed mention) {
        return calls.defUse(mention.method).isOnThis(mention.definition);
    }

    private Set<Use> summary(Seed seed) {
        Set<Use> known = summaries.get(seed);
        Set<Use> anything = ImmutableSet.of(Use.ITSELF.doing(Simple.LOSES));
        if (known != null || depth >= MAX_DEPTH) {
            return known != null ? known : anything;
        }
        summaries.put(seed, anything); // What a recursive call is taken to do.
        depth++;
        try {
            Trace trace = new Trace(calls.defUse(seed.method));
            trace.follow(seed.definition, Use.ITSELF);
            summaries.put(seed, trace.found);
            return trace.found;
        } finally {
            depth--;
        }
    }

    /** Follows one reference through one method. */
    private final class Trace {
        private final DefUse code;
        private final Set<Use> found = new LinkedHashSet<>();
        private final Set<List<Object>> seen = new HashSet<>();

        Trace(DefUse code) {
            this.code = code;
        }

        void follow(AbstractInsnNode definition, Use value) {
            if (seen.add(List.of(definition, value))) {
                code.uses(definition).forEach(operand -> use(definition, operand, value));
            }
        }

        private void use(AbstractInsnNode definition, Operand operand, Use value) {
            AbstractInsnNode instruction = operand.instruction();
            int opcode = instruction.getOpcode();
            if (instruction instanceof FieldInsnNode access) {
                Field field = program.field(access);
                if (opcode != Opcodes.GETFIELD) {
                    found.add(value.doing(opcode == Opcodes.PUTFIELD && operand.index() == 0 ? new Use.WritesField(field) : new Use.StoresIn(field)));
                } else if (field.isReference()) {
                    follow(access, new Use(Optional.of(field), false, value.action()));
                }
            } else if (opcode == Opcodes.AALOAD) {
                follow(instruction, value.elements());
            } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
                store(definition, operand, value);
            } else if (opcode == Opcodes.ARETURN || opcode == Opcodes.ATHROW) {
                found.add(value.doing(opcode == Opcodes.ARETURN ? Simple.RETURNS : Simple.LOSES));
            } else if (instruction instanceof MethodInsnNode call) {
                pass(call, Reference.of(call), operand.index(), value);
            } else if (instruction instanceof InvokeDynamicInsnNode site) {
                Reference.lambdaIn(site).ifPresentOrElse(body -> capture(body, operand.index(), value),
                        () -> pass(site, new Reference(site.bsm.getOwner(), site.name, site.desc), operand.index(), value));
            }
        }

        /** A new array stands for what is put into it, as variable arguments are. */
        private void store(AbstractInsnNode definition, Operand operand, Use value) {
            AbstractInsnNode store = operand.instruction();
            if (operand.index() == 0) {
                if (definition.getOpcode() != Opcodes.ANEWARRAY) {
                    found.add(value.doing(new Use.WritesElement(store.getOpcode())));
                }
            } else if (code.isOnNewArray(store)) {
                code.definitions(store, 0).forEach(array -> holds(array, value));
            } else {
                found.add(value.doing(Simple.LOSES));
            }
        }

        /** Such an array is followed only as far as its own elements, and to where it is printed. */
        private void holds(AbstractInsnNode array, Use value) {
            for (Operand operand : code.uses(array)) {
                int opcode = operand.instruction().getOpcode();
                boolean onlyFilled = opcode == Opcodes.ARRAYLENGTH || (opcode == Opcodes.AASTORE && operand.index() == 0);
                boolean onlyShown = operand.instruction() instanceof MethodInsnNode call && jdk.of(Reference.of(call)).filter(row -> row.access() == JdkMethod.Access.READS).isPresent();
                if (opcode == Opcodes.AALOAD) {
                    follow(operand.instruction(), value);
                } else if (!onlyFilled) {
                    found.add(value.doing(onlyShown ? Simple.SHOWS : Simple.LOSES));
                }
            }
        }

        private void capture(Reference body, int index, Use value) {
            int shift = body.name().equals("<init>") ? 1 : 0;
            Optional<Method> method = program.resolve(body).filter(each -> each.hasBody() && !program.isJdk(each.owner()) && (!each.isVirtual() || program.overriders(body.owner(), each).isEmpty()));
            for (Use use : method.map(each -> summary(each, index + shift)).orElse(Set.of(Use.ITSELF.doing(Simple.LOSES)))) {
                found.add(value.then(use.action() == Simple.RETURNS ? use.doing(Simple.LOSES) : use));
            }
        }

        private void pass(AbstractInsnNode call, Reference named, int index, Use value) {
            boolean virtual = call.getOpcode() == Opcodes.INVOKEVIRTUAL || call.getOpcode() == Opcodes.INVOKEINTERFACE;
            boolean isReceiver = index == 0 && (virtual || call.getOpcode() == Opcodes.INVOKESPECIAL);
            Optional<JdkMethod> row = jdk.of(named);
            row.ifPresent(known -> passToLibrary(call, named, known, index, value));
            if (row.isPresent()) {
                if (virtual && isReceiver) {
                    found.add(value.doing(new Use.Invokes(named)));
                }
                return;
            }
            Optional<Set<Method>> targets = virtual ? calls.implementations(named) : Optional.of(program.resolve(named).filter(each -> each.hasBody() && !program.isJdk(each.owner())).stream().collect(toSet()));
            if (targets.isEmpty() || targets.get().size() > MAX_TARGETS) {
                found.add(value.doing(Simple.LOSES));
            } else {
                targets.get().forEach(target -> enter(call, target, index, value));
                if (!isReceiver && program.resolve(named).filter(each -> each.hasBody() && !program.isJdk(each.owner())).isEmpty()) {
                    // Any lambda may be the callee.
                    found.add(value.doing(program.has(named.owner(), Opcodes.ACC_INTERFACE) || program.isJdk(named.owner()) ? Simple.LOSES : Simple.HANDS_OUT));
                }
            }
        }

        private void enter(AbstractInsnNode call, Method target, int index, Use value) {
            found.add(value.doing(new Use.PassesTo(target)));
            for (Use use : summary(target, index)) {
                if (use.action() == Simple.RETURNS) {
                    follow(call, value.then(use));
                } else {
                    found.add(value.then(use));
                }
            }
        }

        private void passToLibrary(AbstractInsnNode call, Reference named, JdkMethod row, int index, Use value) {
            if (row.model() == JdkMethod.Model.ARRAYCOPY && index == 0) {
                found.add(value.elements().doing(Simple.LOSES));
            } else if (row.keeps()) {
                found.add(value.doing(Simple.LOSES));
            } else if (row.callbacks() != JdkMethod.Callbacks.NONE) {
                found.add(value.doing(Simple.SHOWS));
            }
            if (row.access() == JdkMethod.Access.VIEWS) {
                follow(call, value);
            } else if (row.access() == JdkMethod.Access.COPIES && !JdkTable.isLeaf(named.owner())) {
                follow(call, value.elements());
            }
        }
    }
}
