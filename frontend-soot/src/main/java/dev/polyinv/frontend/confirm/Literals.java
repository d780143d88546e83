package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.code.Method;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;

/** The numbers that code mentions. Its tests turn there, so they are worth a try as inputs. */
final class Literals {
    private Literals() {}

    static List<Double> of(Collection<Method> methods) {
        return methods.stream()
                .flatMap(Method::instructions)
                .flatMap(Literals::pushedBy)
                .filter(Double::isFinite)
                .distinct()
                .toList();
    }

    private static Stream<Double> pushedBy(AbstractInsnNode instruction) {
        if (instruction instanceof LdcInsnNode load && load.cst instanceof Number number) {
            return Stream.of(number.doubleValue());
        }
        return instruction instanceof IntInsnNode push && push.getOpcode() != Opcodes.NEWARRAY
                ? Stream.of((double) push.operand)
                : Stream.empty();
    }
}
