package dev.polyinv.frontend.value;

import dev.polyinv.frontend.code.Reference;
import org.objectweb.asm.Opcodes;

/** The method behind a lambda or a method reference. The kind is that of a method handle. */
public record Lambda(String interfaceMethod, Reference target, int kind, int captured) {
    /** Whether the lambda's method takes and gives what the interface's does, with nothing to box or widen. */
    public boolean fits(Reference call) {
        String wanted = erase(call.descriptor());
        String offered = ((kind == Opcodes.H_INVOKESTATIC ? "" : "L") + erase(target.descriptor()));
        String rest = offered.substring(Math.min(captured, offered.length() - 1));
        return kind != Opcodes.H_NEWINVOKESPECIAL
                && wanted.equals(wanted.endsWith("V") ? rest.replaceFirst(".$", "V") : rest);
    }

    /** One letter for each parameter, and one for the result. */
    private static String erase(String descriptor) {
        return descriptor.replaceAll("\\[*L[^;]*;|\\[+.", "L").replaceAll("[()]", "");
    }
}
