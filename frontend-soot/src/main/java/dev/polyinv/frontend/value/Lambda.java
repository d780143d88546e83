package dev.polyinv.frontend.value;

import com.google.common.primitives.Primitives;
import dev.polyinv.frontend.code.Reference;
import java.util.Optional;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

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

    /** The class of the box that the JVM puts the method's result in, if the call would fit but for that. */
    public Optional<String> boxOfResult(Reference call) {
        Type result = target.returnType();
        String unboxed = Type.getMethodDescriptor(result, Type.getArgumentTypes(call.descriptor()));
        return Primitives.allPrimitiveTypes().stream()
                .filter(type -> type != void.class && Type.getType(type).equals(result))
                .filter(type -> call.returnType().equals(Type.getType(Object.class))
                        && fits(new Reference(call.owner(), call.name(), unboxed)))
                .map(type -> Type.getInternalName(Primitives.wrap(type)))
                .findFirst();
    }

    /** One letter for each parameter, and one for the result. */
    private static String erase(String descriptor) {
        return descriptor.replaceAll("\\[*L[^;]*;|\\[+.", "L").replaceAll("[()]", "");
    }
}
