package dev.polyinv.frontend.concrete;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Resolves what instructions name, once for all runs. A name that can't be resolved ends the run that needs it. */
public final class Linker {
    /** A cell of an object, or of its class's static fields, and the taint that a number gets there. */
    record FieldLink(LinkedClass owner, int cell, int size, Taint.@Nullable Stored stored) {}

    private static final String PRIMITIVE_ARRAYS = "ZCFDBSIJ";

    public final Program program;
    private final Map<String, LinkedClass> classes = new HashMap<>();
    private final Map<Method, LinkedMethod> methods = new HashMap<>();

    public Linker(Program program) {
        this.program = program;
    }

    public LinkedClass type(String name) {
        return classes.computeIfAbsent(name, key -> new LinkedClass(program, key));
    }

    public LinkedMethod method(Method method) {

        return methods.computeIfAbsent(
                method,
                key -> new LinkedMethod(
                        key, type(key.owner()), Intrinsics.of(program, key).orElse(null)));
    }

    LinkedMethod method(String owner, String name, String descriptor, boolean isStatic) {
        if (Intrinsics.needsNoDeclaration(owner)) {
            return method(new Method(
                    owner,
                    new MethodNode(isStatic ? Opcodes.ACC_STATIC : Opcodes.ACC_PRIVATE, name, descriptor, null, null)));
        }
        return method(program.resolve(owner, name, descriptor)
                .orElseThrow(() -> new Abandoned("missing: " + owner + "." + name)));
    }

    LinkedMethod override(LinkedClass receiver, LinkedMethod declared) {
        LinkedMethod found = receiver.overrides.get(declared);
        if (found == null) {
            found = method(program.dispatch(receiver.name, declared.method).orElse(declared.method));
            receiver.overrides.put(declared, found);
        }
        return found;
    }

    boolean isSubtype(LinkedClass type, String other) {
        return type.supertypes.computeIfAbsent(other, key -> program.isSubtype(type.name, key));
    }

    FieldLink field(Field field) {
        LinkedClass owner = type(field.owner());
        int cell = (field.isStatic() ? owner.statics : owner.fields).indexOf(field);
        if (cell < 0) {
            throw new Abandoned("missing: " + field);
        }
        return new FieldLink(
                owner,
                cell,
                field.type().getSize(),
                field.isFinal() || field.isReference() ? null : new Taint.Stored(field));
    }

    Object link(DecodedInstruction instruction) {
        Object link = instruction.link;
        if (link == null) {
            link = resolve(instruction.node);
            instruction.link = link;
        }
        return link;
    }

    private Object resolve(AbstractInsnNode node) {
        if (node instanceof FieldInsnNode access) {
            return field(program.field(access));
        } else if (node instanceof MethodInsnNode call) {
            return method(call.owner, call.name, call.desc, call.getOpcode() == Opcodes.INVOKESTATIC);
        } else if (node instanceof InvokeDynamicInsnNode call) {
            MethodNode shape = new MethodNode(Opcodes.ACC_STATIC, call.name, call.desc, null, null);
            return new LinkedMethod(
                    new Method(Program.OBJECT, shape), type(Program.OBJECT), Closure.bootstrap(this, call));
        } else if (node instanceof TypeInsnNode named) {
            if (node.getOpcode() == Opcodes.NEW && !program.isComplete(named.desc)) {
                throw new Abandoned("missing: a part of " + named.desc);
            }
            return type(
                    node.getOpcode() == Opcodes.ANEWARRAY
                            ? "[" + Type.getObjectType(named.desc).getDescriptor()
                            : named.desc);
        } else if (node instanceof IntInsnNode array) {
            return type("[" + PRIMITIVE_ARRAYS.charAt(array.operand - Opcodes.T_BOOLEAN));
        } else if (node instanceof MultiANewArrayInsnNode array) {
            return type(array.desc);
        }
        Object constant = ((LdcInsnNode) node).cst;
        if (constant instanceof String text) {
            return text.intern();
        } else if (constant instanceof Type named && named.getSort() != Type.METHOD) {
            return type(named.getInternalName());
        }
        throw new Abandoned("a dynamic constant");
    }
}
