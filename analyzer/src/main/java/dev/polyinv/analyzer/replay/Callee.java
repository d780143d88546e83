package dev.polyinv.analyzer.replay;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodNode;

/** A method or a constructor that a replay may call. */
record Callee(MethodNode node) {
    static final String CONSTRUCTOR = "<init>";

    String name() {
        return node.name;
    }

    boolean isConstructor() {
        return node.name.equals(CONSTRUCTOR);
    }

    boolean isStatic() {
        return (node.access & Opcodes.ACC_STATIC) != 0;
    }

    List<Type> types() {
        return List.of(Type.getArgumentTypes(node.desc));
    }

    /** Such as {@code (double,float[])}, which ends the label of a branch. */
    String typeList() {
        return types().stream().map(Type::getClassName).collect(joining(",", "(", ")"));
    }

    /** The parameters' names as annotations know them. */
    List<String> parameters() {
        List<String> names = new ArrayList<>();
        int slot = isStatic() ? 0 : 1;
        for (Type type : types()) {
            names.add(localIn(slot).orElse(declaredName(names.size())));
            slot += type.getSize();
        }
        return names;
    }

    /** Given by {@code javac -g}. */
    private Optional<String> localIn(int slot) {
        return Stream.ofNullable(node.localVariables)
                .flatMap(List::stream)
                .filter(local -> local.index == slot)
                .map(local -> local.name)
                .findFirst();
    }

    /** Given by {@code javac -parameters}. */
    private String declaredName(int position) {
        boolean given = node.parameters != null
                && position < node.parameters.size()
                && node.parameters.get(position).name != null;
        return given ? node.parameters.get(position).name : "arg" + position;
    }
}
