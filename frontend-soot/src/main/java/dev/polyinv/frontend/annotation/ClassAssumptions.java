package dev.polyinv.frontend.annotation;

import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Name;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;

/** Hands the assumptions on a class down to its methods, with the meaning that their names have in the class. */
final class ClassAssumptions {
    private final ClassNode type;
    private final ClassRepository classes;

    ClassAssumptions(ClassNode type, ClassRepository classes) {
        this.type = type;
        this.classes = classes;
    }

    List<String> forMethod(Member member) {
        return Declared.on(type).assumptions().stream()
                .flatMap(text -> restate(text, member).stream())
                .toList();
    }

    /** Empty if the assumption is about an object and the method starts without one. */
    private Optional<String> restate(String text, Member member) {
        List<Name> lastFirst;
        try {
            lastFirst = Assumption.parse(text).names().stream()
                    .sorted(Comparator.comparingInt(Name::position).reversed())
                    .toList();
        } catch (ExpressionException e) {
            return Optional.of(text); // The method's properties report the fault.
        }
        StringBuilder restated = new StringBuilder(text);
        for (Name name : lastFirst) {
            String root = name.steps().get(0) instanceof Name.Member first ? first.identifier() : "";
            Optional<FieldNode> field = field(root);
            boolean ofObject = root.equals("this")
                    || field.filter(found -> (found.access & Opcodes.ACC_STATIC) == 0)
                            .isPresent();
            if (ofObject && (member.has(Opcodes.ACC_STATIC) || member.isConstructor())) {
                return Optional.empty();
            }
            if (field.isPresent() && member.declares(root)) {
                restated.insert(name.position(), ofObject ? "this." : simpleName() + ".");
            }
        }
        return Optional.of(restated.toString());
    }

    private Optional<FieldNode> field(String name) {
        Stream<ClassNode> parents =
                classes.supertypes(type.name).stream().flatMap(parent -> classes.node(parent).stream());
        return Stream.concat(Stream.of(type), parents)
                .flatMap(owner -> owner.fields.stream())
                .filter(field -> field.name.equals(name))
                .findFirst();
    }

    private String simpleName() {
        String dotted = Selector.dotted(type.name);
        return dotted.substring(dotted.lastIndexOf('.') + 1);
    }
}
