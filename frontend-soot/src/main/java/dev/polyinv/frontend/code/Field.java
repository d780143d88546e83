package dev.polyinv.frontend.code;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A field, by the class that declares it. */
public record Field(String owner, String name, Type type, int access) {
    /** The static field in which the compiler keeps whether assertions are off. */
    public static final String ASSERTIONS_DISABLED = "$assertionsDisabled";

    public boolean isStatic() {
        return has(Opcodes.ACC_STATIC);
    }

    public boolean isFinal() {
        return has(Opcodes.ACC_FINAL);
    }

    public boolean has(int flag) {
        return (access & flag) != 0;
    }

    /** Whether it is a volatile boolean, by which another thread gives a signal. */
    public boolean isFlag() {
        return has(Opcodes.ACC_VOLATILE) && type.getSort() == Type.BOOLEAN;
    }

    public boolean isReference() {
        return type.getSort() >= Type.ARRAY;
    }

    /** ASM hashes a type anew each time, and fields are hashed at every access. */
    @Override
    public int hashCode() {
        return 31 * owner.hashCode() + name.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Field field
                && name.equals(field.name)
                && owner.equals(field.owner)
                && access == field.access
                && type.equals(field.type);
    }

    @Override
    public String toString() {
        return Program.simpleName(owner) + "." + name;
    }
}
