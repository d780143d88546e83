package dev.polyinv.frontend.code;

import dev.polyinv.frontend.classes.ClassRepository;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;

/** The classes of a repository, read on demand and linked as the JVM links them. Names are internal names. */
public final class Program {
    private final ClassRepository repository;
    private final Map<String, Optional<ClassNode>> classes = new HashMap<>();
    private final Map<String, List<String>> ancestries = new HashMap<>();
    private final Map<String, List<Field>> declaredFields = new HashMap<>();
    private final Map<List<String>, Optional<Field>> fields = new HashMap<>();
    private final Map<List<String>, Optional<Method>> methods = new HashMap<>();
    private final Map<Method, Code> bodies = new HashMap<>();
    private final Jimplifier jimplifier = new Jimplifier();

    public Program(ClassRepository repository) {
        this.repository = repository;
    }

    public static String simpleName(String type) {
        return type.substring(Math.max(type.lastIndexOf('/'), type.lastIndexOf('$', type.length() - 2)) + 1);
    }

    public static String packageOf(String type) {
        return type.substring(0, type.lastIndexOf('/') + 1);
    }

    public Optional<ClassNode> type(String name) {
        return classes.computeIfAbsent(name, key -> key.startsWith("[") ? Optional.empty() : repository.node(key));
    }

    public boolean has(String type, int flags) {
        return type(type).filter(node -> (node.access & flags) != 0).isPresent();
    }

    public boolean isJdk(String type) {
        return repository.isJdkClass(type);
    }

    /** The type, its superclasses from the nearest up, then its interfaces. */
    public List<String> ancestry(String type) {
        return ancestries.computeIfAbsent(
                type,
                key -> key.startsWith("[")
                        ? List.of(key, "java/lang/Object", "java/lang/Cloneable", "java/io/Serializable")
                        : Stream.concat(Stream.of(key), repository.supertypes(key).stream())
                                .toList());
    }

    /** Whether the type and all that is above it can be read. */
    public boolean isComplete(String type) {
        return ancestry(type).stream()
                .allMatch(
                        each -> each.startsWith("[") || repository.header(each).isPresent());
    }

    /** The input classes of a simple name. */
    public List<String> named(String simpleName) {
        return repository.inputClasses().stream()
                .filter(type -> simpleName(type).equals(simpleName))
                .toList();
    }

    /** The input classes that can use what this one keeps to its package. */
    public List<String> inPackageOf(String type) {
        return repository.inputClasses().stream()
                .filter(other -> packageOf(other).equals(packageOf(type)))
                .toList();
    }

    public List<String> subtypes(String type) {
        return has(type, Opcodes.ACC_FINAL) ? List.of() : repository.subtypes(type);
    }

    /** The classes that can reach the private members of this one: its outermost class, and all within that. */
    public List<String> nest(String type) {
        int nested = type.indexOf('$', packageOf(type).length() + 1);
        List<String> members = new ArrayList<>(List.of(nested < 0 ? type : type.substring(0, nested)));
        for (int i = 0; i < members.size(); i++) {
            type(members.get(i)).stream()
                    .flatMap(node -> node.innerClasses.stream())
                    .map(inner -> inner.name)
                    .filter(name -> name.startsWith(members.get(0) + "$") && !members.contains(name))
                    .forEach(members::add);
        }
        return members.contains(type)
                ? members
                : Stream.concat(members.stream(), Stream.of(type)).toList();
    }

    public List<Method> methodsOf(String type) {
        return type(type).stream()
                .flatMap(node -> node.methods.stream())
                .map(node -> new Method(type, node))
                .toList();
    }

    public List<Field> fieldsOf(String type) {
        return declaredFields.computeIfAbsent(
                type,
                key -> type(key).stream()
                        .flatMap(node -> node.fields.stream())
                        .map(node -> new Field(key, node.name, Type.getType(node.desc), node.access))
                        .toList());
    }

    /** Declared and inherited, the nearest first. */
    public List<Field> allFieldsOf(String type) {
        return ancestry(type).stream().flatMap(each -> fieldsOf(each).stream()).toList();
    }

    public Optional<Field> field(String type, String name) {
        return fields.computeIfAbsent(
                List.of(type, name),
                key -> allFieldsOf(type).stream()
                        .filter(field -> field.name().equals(name))
                        .findFirst());
    }

    /** The value that the class file gives a static field, before any code runs. */
    public Optional<Object> constantOf(Field field) {
        return type(field.owner()).stream()
                .flatMap(node -> node.fields.stream())
                .filter(node -> node.name.equals(field.name()))
                .findFirst()
                .map((FieldNode node) -> node.value);
    }

    /** The method that a reference means: the nearest in a superclass, or else the most specific in an interface. */
    public Optional<Method> resolve(String type, String name, String descriptor) {
        return methods.computeIfAbsent(List.of(type, name, descriptor), key -> {
            List<Method> found = declarations(type, name, descriptor);
            return found.stream()
                    .filter(method -> found.stream().noneMatch(other -> hides(other, method)))
                    .findFirst();
        });
    }

    /** The method that a virtual call runs on an object of exactly this type. */
    public Optional<Method> dispatch(String type, Method declared) {
        if (declared.has(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL)) {
            return Optional.of(declared);
        }
        Optional<Method> nearest = resolve(type, declared.name(), declared.descriptor());
        if (declared.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)) {
            return nearest;
        }
        // A package-private method is overridden from its own package, or through a wider override there.
        Method selected = declared;
        List<Method> found = declarations(type, declared.name(), declared.descriptor());
        for (int i = found.indexOf(declared) - 1; i >= 0; i--) {
            if (selected.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
                    || packageOf(found.get(i).owner()).equals(packageOf(selected.owner()))) {
                selected = found.get(i);
            }
        }
        return Optional.of(selected);
    }

    /** The known subtypes of a type in which a virtual call runs something else than it does in the type itself. */
    public List<String> overriders(String type, Method declared) {
        if (declared.has(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL | Opcodes.ACC_STATIC) || declared.isConstructor()) {
            return List.of();
        }
        Optional<Method> usual = dispatch(type, declared);
        return subtypes(type).stream()
                .filter(subtype -> !has(subtype, Opcodes.ACC_ABSTRACT | Opcodes.ACC_INTERFACE))
                .filter(subtype -> !dispatch(subtype, declared).equals(usual))
                .toList();
    }

    public Code code(Method method) {
        return bodies.computeIfAbsent(method, jimplifier::translate);
    }

    /** Gives up Soot's global state, if this program still holds it. */
    public void release() {
        jimplifier.release();
    }

    private List<Method> declarations(String type, String name, String descriptor) {
        return ancestry(type).stream()
                .flatMap(each -> methodsOf(each).stream())
                .filter(method ->
                        method.name().equals(name) && method.descriptor().equals(descriptor))
                .filter(method -> method.owner().equals(type)
                        || !has(method.owner(), Opcodes.ACC_INTERFACE)
                        || !method.has(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE))
                .toList();
    }

    private boolean hides(Method lower, Method upper) {
        return !lower.equals(upper)
                && has(upper.owner(), Opcodes.ACC_INTERFACE)
                && ancestry(lower.owner()).contains(upper.owner());
    }
}
