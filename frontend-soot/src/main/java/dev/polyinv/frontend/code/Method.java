package dev.polyinv.frontend.code;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/** A method, by the class that declares it. A {@link Program} reads each class once, so nodes compare by identity. */
public record Method(String owner, MethodNode node) {
    public String name() {
        return node.name;
    }

    public String descriptor() {
        return node.desc;
    }

    public boolean has(int flags) {
        return (node.access & flags) != 0;
    }

    public boolean isStatic() {
        return has(Opcodes.ACC_STATIC);
    }

    public boolean isConstructor() {
        return node.name.equals("<init>");
    }

    public boolean isInitializer() {
        return isConstructor() || isClassInitialiser();
    }

    public boolean isClassInitialiser() {
        return node.name.equals("<clinit>");
    }

    /** Whether a subclass can override it. */
    public boolean isVirtual() {
        return !isInitializer() && !has(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE);
    }

    public boolean hasBody() {
        return node.instructions.size() > 0;
    }

    public boolean declaresExceptions() {
        return !node.exceptions.isEmpty();
    }

    public boolean mayReturn() {
        return instructions()
                .anyMatch(each -> each.getOpcode() >= Opcodes.IRETURN && each.getOpcode() <= Opcodes.RETURN);
    }

    public Type returnType() {
        return Type.getReturnType(node.desc);
    }

    public Stream<AbstractInsnNode> instructions() {
        return Arrays.stream(node.instructions.toArray());
    }

    /** The first source line, or 0. */
    public int line() {
        return instructions()
                .filter(LineNumberNode.class::isInstance)
                .mapToInt(each -> ((LineNumberNode) each).line)
                .findFirst()
                .orElse(0);
    }

    /** The declared parameters, without {@code this}. */
    public List<LocalVariable> parameters() {
        List<LocalVariable> parameters = new ArrayList<>();
        int slot = isStatic() ? 0 : 1;
        for (Type type : Type.getArgumentTypes(node.desc)) {
            List<String> names = new ArrayList<>();
            sourceName(parameters.size(), slot).ifPresent(names::add);
            names.add("arg" + parameters.size());
            names.add("local" + slot);
            parameters.add(new LocalVariable(names, slot, type));
            slot += type.getSize();
        }
        return parameters;
    }

    /** The entries of the local variable table, which is empty without debug information. */
    public List<LocalVariableNode> declarations() {
        return node.localVariables == null ? List.of() : node.localVariables;
    }

    /** The position of the first real instruction at or after a label. */
    int position(AbstractInsnNode label) {
        AbstractInsnNode next = label;
        while (next != null && next.getOpcode() < 0) {
            next = next.getNext();
        }
        return next == null ? node.instructions.size() : node.instructions.indexOf(next);
    }

    private Optional<String> sourceName(int index, int slot) {
        boolean listed = node.parameters != null && node.parameters.size() == Type.getArgumentCount(node.desc);
        return declarations().stream()
                .filter(local -> local.index == slot && position(local.start) == position(node.instructions.getFirst()))
                .map(local -> local.name)
                .findFirst()
                .or(() -> listed ? Optional.ofNullable(node.parameters.get(index).name) : Optional.empty());
    }

    /** Such as {@code step(double)}, or {@code new Filter(double)}. */
    public String label() {
        return Arrays.stream(Type.getArgumentTypes(node.desc))
                .map(type -> Program.simpleName(type.getClassName().replace('.', '/')))
                .collect(joining(",", (isConstructor() ? "new " + Program.simpleName(owner) : name()) + "(", ")"));
    }

    @Override
    public String toString() {
        return isConstructor() ? label() : Program.simpleName(owner) + "." + label();
    }

    /** Whether a local variable or a parameter has this name. */
    public boolean declares(String variable) {
        return variable.matches("local\\d+")
                || declarations().stream().anyMatch(local -> local.name.equals(variable) && !variable.equals("this"))
                || parameters().stream().anyMatch(parameter -> parameter.names().contains(variable));
    }
}
