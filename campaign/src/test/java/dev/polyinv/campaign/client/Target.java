package dev.polyinv.campaign.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The method or class that a property is about.
 *
 * @param method absent for a class invariant
 * @param related the classes whose constructors, static members and initialisers the client uses
 * @param assumptions those of a check, beside the annotations
 */
public record Target(ClassNode type, Optional<MethodNode> method, List<String> related, List<String> assumptions) {
    /** By a report's name for it. Empty for a constructor, and for a method that the class only inherits. */
    public static Optional<Target> named(String name, Classes classes, List<String> assumptions) {
        int hash = name.indexOf('#');
        String owner = (hash < 0 ? name : name.substring(0, hash)).replace('.', '/');
        while (classes.find(owner).isEmpty() && owner.contains("/")) {
            owner = owner.replaceAll("/([^/]*)$", "\\$$1");
        }
        String label = name.substring(hash + 1).replaceAll("[\\w.$]*[.$](?=\\w+[\\[,)])", "");
        return classes.find(owner).flatMap(type -> {
            Optional<MethodNode> method = type.methods.stream()
                    .filter(each -> (each.access & Opcodes.ACC_BRIDGE) == 0)
                    .filter(each -> hash >= 0 && (Bytecode.label(each).equals(label) || each.name.equals(label)))
                    .findFirst();
            return hash >= 0 && method.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Target(type, method, nest(type), assumptions));
        });
    }

    public Target among(List<String> classNames) {
        return new Target(type, method, classNames, assumptions);
    }

    private static List<String> nest(ClassNode type) {
        List<String> names = new ArrayList<>(List.of(type.name.replace('/', '.')));
        type.innerClasses.stream()
                .filter(inner -> type.name.equals(inner.outerName))
                .forEach(inner -> names.add(inner.name.replace('/', '.')));
        return names;
    }

    String className() {
        return type.name.replace('/', '.');
    }

    /** The names of the method's parameters and locals. */
    List<String> locals() {
        List<String> names = new ArrayList<>();
        method.ifPresent(code -> {
            names.addAll(Bytecode.parameterNames(code));
            Bytecode.locals(code).forEach(local -> names.add(local.name));
        });
        names.removeIf("this"::equals);
        return names;
    }
}
