package dev.polyinv.frontend.effects;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.effects.DefUse.Operand;
import dev.polyinv.frontend.effects.Use.Simple;
import dev.polyinv.frontend.jdk.JdkMethod;
import dev.polyinv.frontend.jdk.JdkTable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Follows a reference through a method and its callees. Each question gets a tracer of its own, so that what is given up
 * at a limit doesn't depend on the questions before it.
 */
final class ReferenceTracer {
    /** A reference that is passed deeper than this, or to more methods at once, is given up. */
    private static final int MAX_DEPTH = 32;

    private static final int MAX_TARGETS = 64;

    /** Uses of a reference that are looked at. Past this, calls aren't followed any more. */
    private static final int MAX_USES = 50_000;

    /** Where a reference comes from in a method. */
    record Seed(Method method, AbstractInsnNode definition) {}

    private final Program program;
    private final JdkTable jdk;
    private final CallGraph calls;
    private final Map<Seed, Set<Use>> summaries = new HashMap<>();
    private int depth;
    private int uses;

    ReferenceTracer(Program program, JdkTable jdk, CallGraph calls) {
        this.program = program;
        this.jdk = jdk;
        this.calls = calls;
    }

    boolean isSpent() {
        return uses > MAX_USES;
    }

    /** What a method does with one parameter. The receiver is the first. */
    Set<Use> summary(Method method, int parameter) {
        return summary(new Seed(method, calls.defUse(method).parameter(parameter)));
    }

    Set<Use> summary(Seed seed) {
        Set<Use> known = summaries.get(seed);
        Set<Use> anything = ImmutableSet.of(Use.ITSELF.doing(Simple.LOSES));
        if (known != null || depth >= MAX_DEPTH || (depth > 0 && isSpent())) {
            return known != null ? known : anything;
        }
        summaries.put(seed, anything); // What a recursive call is taken to do.
        depth++;
        Trace trace = new Trace(calls.defUse(seed.method));
        trace.follow(seed.definition, Use.ITSELF);
        depth--;
        summaries.put(seed, trace.found);
        return trace.found;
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
            uses++;
            AbstractInsnNode instruction = operand.instruction();
            int opcode = instruction.getOpcode();
            if (instruction instanceof FieldInsnNode access) {
                Field field = program.field(access);
                if (opcode != Opcodes.GETFIELD) {
                    found.add(value.doing(
                            opcode == Opcodes.PUTFIELD && operand.index() == 0
                                    ? new Use.WritesField(field)
                                    : new Use.StoresIn(field, code.isOnThis(access))));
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
                Reference.lambdaIn(site)
                        .ifPresentOrElse(
                                body -> capture(body, operand.index(), value),
                                () -> pass(
                                        site,
                                        new Reference(site.bsm.getOwner(), site.name, site.desc),
                                        operand.index(),
                                        value));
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
                boolean onlyFilled =
                        opcode == Opcodes.ARRAYLENGTH || (opcode == Opcodes.AASTORE && operand.index() == 0);
                boolean onlyShown = operand.instruction() instanceof MethodInsnNode call
                        && jdk.of(Reference.of(call))
                                .filter(row -> row.access() == JdkMethod.Access.READS)
                                .isPresent();
                if (opcode == Opcodes.AALOAD) {
                    follow(operand.instruction(), value);
                } else if (!onlyFilled) {
                    found.add(value.doing(onlyShown ? Simple.SHOWS : Simple.LOSES));
                }
            }
        }

        private void capture(Reference body, int index, Use value) {
            int shift = body.name().equals("<init>") ? 1 : 0;
            Optional<Method> method = program.resolve(body)
                    .filter(each -> each.hasBody()
                            && !program.isJdk(each.owner())
                            && (!each.isVirtual()
                                    || program.overriders(body.owner(), each).isEmpty()));
            for (Use use :
                    method.map(each -> summary(each, index + shift)).orElse(Set.of(Use.ITSELF.doing(Simple.LOSES)))) {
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
                } else if (virtual && !row.get().keeps()) { // The row says nothing of the program's overrides.
                    enterAll(
                            call,
                            calls.implementations(named)
                                    .map(all -> Sets.filter(
                                            all, each -> jdk.of(each).isEmpty())),
                            index,
                            value);
                }
                return;
            }
            Optional<Set<Method>> targets = virtual
                    ? calls.implementations(named)
                    : Optional.of(
                            program
                                    .resolve(named)
                                    .filter(each -> each.hasBody() && !program.isJdk(each.owner()))
                                    .stream()
                                    .collect(toSet()));
            enterAll(call, targets, index, value);
            if (!isReceiver
                    && program.resolve(named)
                            .filter(each -> each.hasBody() && !program.isJdk(each.owner()))
                            .isEmpty()) {
                // Any lambda may be the callee.
                found.add(value.doing(
                        program.has(named.owner(), Opcodes.ACC_INTERFACE) || program.isJdk(named.owner())
                                ? Simple.LOSES
                                : Simple.HANDS_OUT));
            }
        }

        private void enterAll(AbstractInsnNode call, Optional<Set<Method>> targets, int index, Use value) {
            targets.filter(all -> all.size() <= MAX_TARGETS)
                    .ifPresentOrElse(
                            all -> all.forEach(target -> enter(call, target, index, value)),
                            () -> found.add(value.doing(Simple.LOSES)));
        }

        private void enter(AbstractInsnNode call, Method target, int index, Use value) {
            found.add(value.doing(new Use.PassesTo(target)));
            for (Use use : summary(target, index)) {
                uses++;
                if (use.action() == Simple.RETURNS) {
                    follow(call, value.then(use));
                } else {
                    found.add(value.then(use.onReceiver(code.isOnThis(call))));
                }
            }
        }

        private void passToLibrary(AbstractInsnNode call, Reference named, JdkMethod row, int index, Use value) {
            if (row.model() == JdkMethod.Model.ARRAYCOPY && index == 0) {
                found.add(value.elements().doing(Simple.LOSES));
            } else if (JdkTable.fills(named, index)) {
                Use.WritesElement.OPCODES.forEach(opcode -> found.add(value.doing(new Use.WritesElement(opcode))));
            } else if (row.keeps()
                    && index == 0
                    && call.getOpcode() != Opcodes.INVOKESTATIC
                    && JdkTable.updates(named)) {
                found.add(value.doing(Simple.UPDATES));
                if (named.returnType().getSort() >= Type.ARRAY) {
                    follow(call, value.elements());
                }
            } else if (row.keeps()) {
                found.add(value.doing(Simple.LOSES));
            } else if (row.callbacks() != JdkMethod.Callbacks.NONE) {
                found.add(value.doing(Simple.SHOWS));
                if (named.descriptor().contains("Ljava/util/Comparator;")) {
                    found.add(value.elements().doing(Simple.LOSES));
                }
            }
            // The clone of an object has that object's references in its own fields.
            if (row.access() == JdkMethod.Access.VIEWS
                    || (row.access() == JdkMethod.Access.COPIES
                            && named.name().equals("clone")
                            && !named.owner().startsWith("["))) {
                follow(call, value);
            } else if (row.access() == JdkMethod.Access.COPIES && !JdkTable.isLeaf(named.owner())) {
                follow(call, value.elements());
            }
        }
    }
}
