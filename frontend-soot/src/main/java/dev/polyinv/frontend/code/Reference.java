package dev.polyinv.frontend.code;

import java.util.Optional;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import soot.SootFieldRef;
import soot.SootMethodRef;
import soot.jimple.InvokeExpr;
import soot.util.backend.ASMBackendUtils;

/** A method or a field as an instruction names it, before linking. */
public record Reference(String owner, String name, String descriptor) {
    public static final String LAMBDA_FACTORY = "java/lang/invoke/LambdaMetafactory";

    public static Reference of(InvokeExpr call) {
        return of(call.getMethodRef());
    }

    public static Reference of(SootMethodRef method) {
        return new Reference(
                method.getDeclaringClass().getName().replace('.', '/'),
                method.getName(),
                ASMBackendUtils.toTypeDesc(method));
    }

    public static Reference of(SootFieldRef field) {
        return new Reference(
                field.declaringClass().getName().replace('.', '/'),
                field.name(),
                typeOf(field.type()).getDescriptor());
    }

    public static Reference of(MethodInsnNode call) {
        return new Reference(call.owner, call.name, call.desc);
    }

    /** The method that an instruction makes a lambda or a method reference of. */
    public static Optional<Reference> lambdaIn(AbstractInsnNode instruction) {
        return instruction instanceof InvokeDynamicInsnNode site
                        && site.bsm.getOwner().equals(LAMBDA_FACTORY)
                        && site.bsmArgs.length > 1
                        && site.bsmArgs[1] instanceof Handle handle
                ? Optional.of(new Reference(handle.getOwner(), handle.getName(), handle.getDesc()))
                : Optional.empty();
    }

    public static Type typeOf(soot.Type type) {
        return Type.getType(ASMBackendUtils.toTypeDesc(type));
    }

    public Type returnType() {
        return Type.getReturnType(descriptor);
    }

    /** Such as {@code Math.sin}. */
    @Override
    public String toString() {
        return name.equals("<init>") ? "new " + Program.simpleName(owner) : Program.simpleName(owner) + "." + name;
    }
}
