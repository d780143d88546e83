package dev.polyinv.frontend.conjecture;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.effects.Summaries;
import dev.polyinv.frontend.jdk.JdkMethod;
import dev.polyinv.frontend.jdk.JdkTable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Tells the classes that are small, and of whose calls it is certain what they run. For any other the frontend reads much
 * of the program, which takes a second in a large library, and seldom ends in a proof.
 */
final class SelfContainment {
    /** In instructions, with labels and lines: a class of some twenty short methods. */
    private static final int MAX_SIZE = 1000;

    private final Program program;
    private final JdkTable jdk;
    private final Deque<Method> pending = new ArrayDeque<>();

    private SelfContainment(Summaries summaries) {
        program = summaries.program();
        jdk = summaries.jdk();
    }

    static boolean holds(Summaries summaries, List<Method> entries) {
        return new SelfContainment(summaries).follow(entries);
    }

    private boolean follow(List<Method> entries) {
        pending.addAll(entries);
        Set<Method> seen = new HashSet<>();
        int size = 0;
        while (!pending.isEmpty()) {
            Method method = pending.remove();
            if (seen.add(method)) {
                size += method.node().instructions.size();
                if (size > MAX_SIZE || !method.instructions().allMatch(this::follow)) {
                    return false;
                }
                pending.addAll(program.initialisers(method.owner()));
            }
        }
        return true;
    }

    private boolean follow(AbstractInsnNode instruction) {
        if (instruction instanceof FieldInsnNode access) {
            pending.addAll(program.initialisers(access.owner));
        }
        if (!(instruction instanceof MethodInsnNode call)) {
            return true;
        }
        Optional<Method> target = program.resolve(Reference.of(call));
        if (target.isEmpty()) {
            return false;
        } else if (program.isJdk(target.get().owner())) {
            boolean takesObjects = call.desc.replace("Ljava/lang/String;", "").matches(".*L.*\\).*");
            return jdk.of(target.get())
                    .filter(row -> row.callbacks() == JdkMethod.Callbacks.NONE
                            || (!takesObjects && call.owner.startsWith("java/lang/")))
                    .isPresent();
        }
        pending.add(target.get());
        return target.get().hasBody()
                && (call.getOpcode() == Opcodes.INVOKESPECIAL
                        || program.overriders(call.owner, target.get()).isEmpty());
    }
}
