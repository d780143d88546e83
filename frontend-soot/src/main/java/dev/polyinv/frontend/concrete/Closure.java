package dev.polyinv.frontend.concrete;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/**
 * A lambda or a method reference.
 *
 * @param name of the interface's method
 * @param kind how the body is called, as in a {@link Handle}
 */
record Closure(LinkedClass type, String name, LinkedMethod body, int kind, List<Datum> captured) {
    /** What an {@code invokedynamic} does. */
    static Intrinsic bootstrap(Linker linker, InvokeDynamicInsnNode call) {
        if (call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")) {
            Handle target = (Handle) call.bsmArgs[1];
            LinkedClass type = linker.type(Type.getReturnType(call.desc).getInternalName());
            LinkedMethod body = linker.method(
                    target.getOwner(), target.getName(), target.getDesc(), target.getTag() == Opcodes.H_INVOKESTATIC);
            return (evaluator, captured) ->
                    Datum.of(new Closure(type, call.name, body, target.getTag(), List.of(captured)));
        } else if (call.bsm.getName().equals("makeConcatWithConstants")) {
            return TextIntrinsics.concatenation((String) call.bsmArgs[0], Type.getArgumentTypes(call.desc));
        }
        throw new Abandoned("invokedynamic by " + call.bsm.getOwner());
    }

    /** The arguments are those of the interface's method, of which the first is this closure. */
    Datum call(Evaluator evaluator, LinkedMethod declared, Datum[] arguments) {
        List<Datum> all = new ArrayList<>();
        boolean constructs = kind == Opcodes.H_NEWINVOKESPECIAL;
        if (constructs) {
            all.add(Datum.of(evaluator.allocate(body.owner)));
        }
        all.addAll(captured);
        for (int k = 1; k < arguments.length; k++) {
            all.add(adapt(evaluator, arguments[k], declared.arguments[k], body.arguments[all.size()]));
        }
        Datum result = evaluator.call(body, kind == Opcodes.H_INVOKEVIRTUAL || kind == Opcodes.H_INVOKEINTERFACE, all);
        return constructs ? all.get(0) : adapt(evaluator, result, body.result, declared.result);
    }

    private static Datum adapt(Evaluator evaluator, Datum value, Type from, Type to) {
        if (to.getSort() == Type.VOID || (from.getSort() >= Type.ARRAY && to.getSort() >= Type.ARRAY)) {
            return value;
        } else if (to.getSort() >= Type.ARRAY) {
            return Intrinsics.box(evaluator, from, value);
        } else if (from.getSort() >= Type.ARRAY) {
            Instance box = value.instance();
            return adapt(evaluator, box.get(0), box.type.fields.get(0).type(), to);
        }
        return Datum.isReal(to) && !Datum.isReal(from)
                ? Datum.real(to.getSort() == Type.FLOAT ? (float) value.bits() : (double) value.bits(), value.taint())
                : value;
    }
}
