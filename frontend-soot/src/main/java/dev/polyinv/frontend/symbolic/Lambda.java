package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Reference;
import org.objectweb.asm.Opcodes;

/** The method behind a lambda or a method reference. The kind is that of a method handle. */
public record Lambda(String interfaceMethod, Reference target, int kind) {
    /** Whether the lambda's method takes and gives what the interface's does, with nothing to box or widen. */
    boolean fits(Reference call) {
        String wanted = erase(call.descriptor());
        String offered = (kind == Opcodes.H_INVOKESTATIC ? "" : "L") + erase(target.descriptor());
        return kind != Opcodes.H_NEWINVOKESPECIAL
                && (wanted.endsWith("V")
                        ? offered.substring(0, offered.length() - 1).endsWith(wanted.substring(0, wanted.length() - 1))
                        : offered.endsWith(wanted));
    }

    /** One letter for each parameter, and one for the result. */
    private static String erase(String descriptor) {
        return descriptor.replaceAll("\\[*L[^;]*;|\\[+.", "L").replaceAll("[()]", "");
    }
}
