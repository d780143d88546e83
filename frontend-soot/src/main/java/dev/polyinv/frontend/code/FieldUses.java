package dev.polyinv.frontend.code;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** Finds what methods may do to a field and to the objects behind it, without running them. It errs towards "may". */
public final class FieldUses {
    public enum Use {
        ASSIGNS,
        /** Writes an element or a field of something that is reached through the field. */
        CHANGES_CONTENTS,
        /** Returns or stores a reference that is reached through the field, so that other code can write there. */
        LEAKS,
        /** Stores such a reference in another field of the same class, as a swap of two arrays does. */
        MOVES,
        /** Uses the field of another object than its own {@code this}. */
        OF_ANOTHER
    }

    public static final ImmutableSet<Use> WRITES = ImmutableSet.of(Use.ASSIGNS, Use.CHANGES_CONTENTS);

    private final Program program;
    private final Map<List<Object>, Set<Use>> known = new HashMap<>();
    private final Map<Method, List<Field>> staticsWritten = new HashMap<>();
    private final Map<String, Boolean> writesOthers = new HashMap<>();

    public FieldUses(Program program) {
        this.program = program;
    }

    /** The methods that can name a private field of any of these classes, or that these classes inherit. */
    public List<Method> methodsNear(String... types) {
        return Stream.of(types)
                .flatMap(type -> program.ancestry(type).stream())
                .filter(type -> !program.isJdk(type))
                .flatMap(type -> program.nest(type).stream())
                .distinct()
                .flatMap(type -> program.methodsOf(type).stream())
                .toList();
    }

    /** What this method's own instructions do, together with the callees that it hands the field's objects to. */
    public Set<Use> of(Method method, Field field) {
        return mentions(method, field) ? follow(method, field, 0) : Set.of();
    }

    public boolean mentions(Method method, Field field) {
        return method.instructions().anyMatch(instruction -> accesses(instruction, field));
    }

    /** The static fields that a call may assign, or write behind. */
    public List<Field> staticsWrittenBy(Method method) {
        return staticsWritten.computeIfAbsent(
                method,
                key -> closure(method, Set.of()).stream()
                        .flatMap(callee -> callee.instructions()
                                .flatMap(each -> each instanceof FieldInsnNode access
                                        ? program.field(access.owner, access.name).stream()
                                        : Stream.empty())
                                .filter(field -> field.isStatic()
                                        && !program.isJdk(field.owner())
                                        && !field.has(Opcodes.ACC_ENUM))
                                .distinct()
                                .filter(field -> !Collections.disjoint(of(callee, field), WRITES)))
                        .distinct()
                        .toList());
    }

    /** Whether initialising a class may write the static state of another. */
    public boolean initialiserWritesOthers(String type) {
        return writesOthers.computeIfAbsent(
                type,
                key -> program.ancestry(type).stream()
                        .filter(owner -> !program.isJdk(owner))
                        .flatMap(owner -> program.methodsOf(owner).stream())
                        .filter(method -> method.isInitializer() && method.isStatic())
                        .anyMatch(method -> staticsWrittenBy(method).stream()
                                .anyMatch(field -> !field.owner().equals(method.owner()))));
    }

    /** Whether a call may write a field or an element that was there before, itself or through the methods that it calls. */
    public boolean mayWrite(Method method) {
        if (method.isStatic()
                && method.parameters().stream()
                        .allMatch(parameter -> parameter.type().getSort() < Type.ARRAY)) {
            return !staticsWrittenBy(method).isEmpty();
        }
        return closure(method, Set.of()).stream().flatMap(Method::instructions).anyMatch(instruction -> {
            int opcode = instruction.getOpcode();
            return opcode == Opcodes.PUTFIELD
                    || opcode == Opcodes.PUTSTATIC
                    || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE)
                    || opcode == Opcodes.INVOKEDYNAMIC
                    || opcode == Opcodes.INVOKEINTERFACE
                    || (instruction instanceof MethodInsnNode call
                            && (call.desc.contains("[") || opcode == Opcodes.INVOKEVIRTUAL));
        });
    }

    /**
     * The methods that outside code can call, and that may come to use a field in one of these ways once its object or
     * class is initialised. What the ignored methods do is left out, whoever calls them.
     *
     * @param type a class whose methods count besides those near the field's own
     */
    public List<Method> entriesThat(Set<Use> wanted, Field field, String type, Set<Method> ignored) {
        List<Method> near = methodsNear(field.owner(), type);
        Set<Method> excluded = new HashSet<>(ignored);
        near.stream().filter(method -> initialises(method, field)).forEach(excluded::add);
        List<Method> direct = near.stream()
                .filter(method -> !Collections.disjoint(of(method, field), wanted))
                .toList();
        return near.stream()
                .filter(method -> !direct.isEmpty() && !excluded.contains(method) && isEntry(method))
                .filter(method -> !Collections.disjoint(closure(method, excluded), direct))
                .toList();
    }

    private boolean initialises(Method method, Field field) {
        return method.isInitializer()
                && method.isStatic() == field.isStatic()
                && program.ancestry(method.owner()).contains(field.owner());
    }

    private boolean isEntry(Method method) {
        // A lambda's body is private, but may be called by whoever gets the lambda.
        return method.name().startsWith("lambda$")
                || !method.has(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)
                || isReferenced(method);
    }

    private boolean isReferenced(Method method) {
        return methodsNear(method.owner()).stream()
                .flatMap(Method::instructions)
                .flatMap(Reference::handlesIn)
                .anyMatch(handle -> handle.name().equals(method.name()));
    }

    /** A method and all outside the JDK that it may call, by the declared types of the receivers. */
    public List<Method> closure(Method method, Set<Method> excluded) {
        List<Method> reached = new ArrayList<>(List.of(method));
        Set<Method> seen = new HashSet<>(excluded);
        seen.add(method);
        for (int i = 0; i < reached.size(); i++) {
            reached.get(i)
                    .instructions()
                    .flatMap(each -> each instanceof MethodInsnNode call ? callee(call).stream() : Stream.empty())
                    .filter(callee -> !program.isJdk(callee.owner()) && seen.add(callee))
                    .forEach(reached::add);
        }
        return reached;
    }

    Optional<Method> callee(MethodInsnNode call) {
        return program.resolve(call.owner, call.name, call.desc);
    }

    boolean accesses(AbstractInsnNode instruction, Object source) {
        return source instanceof Field field
                && instruction instanceof FieldInsnNode access
                && access.name.equals(field.name())
                && program.field(access.owner, access.name).equals(Optional.of(field));
    }

    /** The source is a field, or the slot of a parameter. */
    Set<Use> follow(Method method, Object source, int depth) {
        List<Object> key = List.of(method, source);
        Set<Use> uses = known.get(key);
        if (uses == null) {
            known.put(key, EnumSet.of(Use.CHANGES_CONTENTS)); // What a recursive call is taken to do.
            Tracer tracer = new Tracer(program, this, source, depth);
            try {
                new Analyzer<>(tracer).analyze(method.owner(), method.node());
                uses = tracer.uses();
            } catch (AnalyzerException e) {
                uses = EnumSet.allOf(Use.class);
            }
            known.put(key, uses);
        }
        return uses;
    }
}
