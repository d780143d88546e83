package dev.polyinv.frontend.code;

import java.util.List;
import java.util.Optional;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import soot.Local;
import soot.Value;
import soot.jimple.CastExpr;
import soot.jimple.FieldRef;
import soot.jimple.InstanceFieldRef;
import soot.jimple.InstanceInvokeExpr;
import soot.jimple.InvokeExpr;

/** How the source writes the call at a statement, so that an assumption can name it in the same way. */
public record SourceText(Code code, int position) {
    /** Stands for a receiver that can't be named, and that no assumption can therefore mean. */
    private static final String UNKNOWN = "(object)";

    private static final int MAX_STEPS = 8;

    /** Such as {@code clock}, {@code this} or {@code Math}. Empty for a static method of the caller's own class. */
    public String receiver() {
        return receiver(code, code.statement(position).getInvokeExpr(), code.line(position), MAX_STEPS);
    }

    /** Empty unless the argument is a variable or a field. */
    public Optional<String> argument(int index) {
        InvokeExpr call = code.statement(position).getInvokeExpr();
        return Optional.of(index)
                .filter(k -> k < call.getArgCount())
                .map(k -> text(code, call.getArg(k), code.line(position), MAX_STEPS))
                .filter(text -> !text.contains("("));
    }

    private static String receiver(Code code, InvokeExpr call, int line, int steps) {
        return call instanceof InstanceInvokeExpr instance
                ? text(code, instance.getBase(), line, steps)
                : qualifier(code, Reference.of(call).owner());
    }

    private static String qualifier(Code code, String type) {
        return type.equals(code.method().owner()) ? "" : Program.simpleName(type);
    }

    private static String text(Code code, Value value, int line, int steps) {
        if (steps == 0) {
            return UNKNOWN;
        } else if (value instanceof Local local) {

            return code.slotOf(local)
                    .map(slot -> variable(code.method(), slot, line))
                    .or(() -> code.definition(local).map(definition -> text(code, definition, line, steps - 1)))
                    .orElse(UNKNOWN);
        } else if (value instanceof InstanceFieldRef field) {
            String owner = text(code, field.getBase(), line, steps - 1);
            String name = field.getFieldRef().name();
            return code.method().declares(name) ? owner + "." + name : member(owner, name);
        } else if (value instanceof FieldRef field) {
            String owner = Reference.of(field.getFieldRef()).owner();
            String name = field.getFieldRef().name();
            return member(code.method().declares(name) ? Program.simpleName(owner) : qualifier(code, owner), name);
        } else if (value instanceof InvokeExpr call) {
            return member(
                    receiver(code, call, line, steps - 1), call.getMethodRef().getName() + "()");
        }
        return value instanceof CastExpr cast ? text(code, cast.getOp(), line, steps - 1) : UNKNOWN;
    }

    private static String member(String owner, String name) {
        return owner.isEmpty() || owner.equals("this") ? name : owner + "." + name;
    }

    private static String variable(Method method, int slot, int line) {
        if (slot == 0 && !method.isStatic()) {
            return "this";
        }
        Optional<LocalVariable> parameter =
                method.parameters().stream().filter(each -> each.slot() == slot).findFirst();
        List<String> declared = method.declarations().stream()
                .filter(local -> local.index == slot && covers(local, line))
                .map(local -> local.name)
                .distinct()
                .toList();
        return parameter.map(LocalVariable::name).orElse(declared.size() == 1 ? declared.get(0) : "local" + slot);
    }

    /** Whether any of the variable's scope is on this line, or may be. */
    private static boolean covers(LocalVariableNode local, int line) {
        AbstractInsnNode at = local.start;
        while (at.getPrevious() != null && !(at instanceof LineNumberNode)) {
            at = at.getPrevious();
        }
        for (; at != null && !at.equals(local.end); at = at.getNext()) {
            if (line == 0 || (at instanceof LineNumberNode number && number.line == line)) {
                return true;
            }
        }
        return false;
    }
}
