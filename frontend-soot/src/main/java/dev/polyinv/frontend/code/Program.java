package dev.polyinv.frontend.code;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import dev.polyinv.frontend.classes.ClassRepository;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;

/** The classes of a repository, read on demand and linked as the JVM links them. Names are internal names. */
public final class Program {
    public static final String OBJECT = "java/lang/Object";

    private final ClassRepository repository;
    private final Map<String, List<Method>> initialisers = new HashMap<>();
    private final Map<String, List<String>> subtypes = new HashMap<>();
    private final Map<String, Optional<ClassNode>> classes = new HashMap<>();
    private final Map<String, List<String>> ancestries = new HashMap<>();
    private final Map<String, List<Method>> declaredMethods = new HashMap<>();
    private final Map<Method, List<Method>> overridden = new HashMap<>();
    private final Map<String, List<Field>> declaredFields = new HashMap<>();
    private final Map<List<String>, Optional<Field>> fields = new HashMap<>();
    private final Map<List<String>, Optional<Method>> methods = new HashMap<>();
    private final Map<String, Boolean> jdkClasses = new HashMap<>();
    private final Map<String, List<String>> users = new HashMap<>();
    private final Map<String, List<String>> inputUsers = new HashMap<>();
    private final Map<Method, Code> bodies = new HashMap<>();
    private final Shimplifier shimplifier = new Shimplifier();

    public Program(ClassRepository repository) {
        this.repository = repository;
    }

    public static String simpleName(String type) {
        int dollar = type.lastIndexOf('$');
        while (dollar >= 0 && (dollar == type.length() - 1 || Character.isDigit(type.charAt(dollar + 1)))) {
            dollar = type.lastIndexOf('$', dollar - 1);
        }
        return type.substring(Math.max(type.lastIndexOf('/'), dollar) + 1);
    }

    public static String packageOf(String type) {
        return type.substring(0, type.lastIndexOf('/') + 1);
    }

    public Optional<ClassNode> type(String name) {
        return classes.computeIfAbsent(
                name,
                key -> key.startsWith("[")
                        ? Optional.empty()
                        : repository
                                .node(key)
                                .map(node -> isJdk(key)
                                        ? node
                                        : FieldUpdaters.inline(CoverageProbes.remove(node), repository)));
    }

    public boolean has(String type, int flags) {
        return !type.startsWith("[")
                && repository
                        .header(type)
                        .filter(header -> (header.access() & flags) != 0)
                        .isPresent();
    }

    public boolean isJdk(String type) {
        return jdkClasses.computeIfAbsent(type, repository::isJdkClass);
    }

    /** The type, its superclasses from the nearest up, then its interfaces. */
    public List<String> ancestry(String type) {
        return ancestries.computeIfAbsent(
                type,
                key -> key.startsWith("[")
                        ? List.of(key, OBJECT, "java/lang/Cloneable", "java/io/Serializable")
                        : Stream.concat(Stream.of(key), repository.supertypes(key).stream())
                                .toList());
    }

    /** Whether the type and all that is above it can be read. */
    public boolean isComplete(String type) {
        if (type.startsWith("[")) {
            Type element = Type.getType(type).getElementType();
            return element.getSort() != Type.OBJECT || isComplete(element.getInternalName());
        }
        return ancestry(type).stream().allMatch(each -> repository.header(each).isPresent());
    }

    /** The input classes of a simple name. */
    public List<String> named(String simpleName) {
        return repository.inputClasses().stream()
                .filter(type -> simpleName(type).equals(simpleName))
                .toList();
    }

    /** The classes on the classpath that can see a member with these flags, and that name such a member. */
    public List<String> classesNaming(String owner, String member, int access, Predicate<String> namedIn) {
        Stream<String> candidates;
        if ((access & Opcodes.ACC_PRIVATE) != 0) {
            candidates = nest(owner).stream();
        } else if (isJdk(owner)) {
            candidates = Stream.concat(Stream.of(owner), usersOf(member).stream());
        } else if ((access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)) == 0) {
            String home = packageOf(owner);
            candidates = repository.allClasses().stream()
                    .filter(type -> type.startsWith(home) && type.indexOf('/', home.length()) < 0);
        } else {
            candidates = usersOf(member).stream();
        }
        return candidates
                .filter(user -> repository.ownersNamed(user, member).stream().anyMatch(namedIn))
                .toList();
    }

    /** The input classes that name a member of this class. */
    public List<String> inputsUsing(String owner) {
        if (inputUsers.isEmpty()) {
            for (String user : repository.inputClasses()) {
                repository.membersNamed(user).stream()
                        .flatMap(member -> repository.ownersNamed(user, member).stream())
                        .distinct()
                        .forEach(named -> inputUsers
                                .computeIfAbsent(named, key -> new ArrayList<>())
                                .add(user));
            }
        }
        return inputUsers.getOrDefault(owner, List.of());
    }

    /** The classes on the classpath that name any member of this name. */
    private List<String> usersOf(String member) {
        if (users.isEmpty()) {
            for (String user : repository.allClasses()) {
                repository
                        .membersNamed(user)
                        .forEach(name -> users.computeIfAbsent(name, key -> new ArrayList<>())
                                .add(user));
            }
        }
        return users.getOrDefault(member, List.of());
    }

    public List<Method> methodsOf(List<String> types) {
        return types.stream().flatMap(type -> methodsOf(type).stream()).toList();
    }

    /** Whether no code outside its nest can name a class. */
    public boolean isHidden(String type) {
        return type(type).stream()
                .flatMap(node -> node.innerClasses.stream())
                .anyMatch(inner -> inner.name.equals(type)
                        && (inner.outerName == null || (inner.access & Opcodes.ACC_PRIVATE) != 0));
    }

    /** Whether every object of one type is also of another (JVMS 6.5, checkcast). A missing class may hide a yes. */
    public boolean isSubtype(String type, String other) {
        if (type.startsWith("[") && other.startsWith("[")) {
            Type element = Type.getType(type.substring(1));
            Type wanted = Type.getType(other.substring(1));
            return (element.getSort() >= Type.ARRAY && wanted.getSort() >= Type.ARRAY)
                    ? isSubtype(element.getInternalName(), wanted.getInternalName())
                    : element.equals(wanted);
        }
        return other.equals(OBJECT) || ancestry(type).contains(other);
    }

    public List<String> subtypes(String type) {
        return subtypes.computeIfAbsent(type, repository::subtypes);
    }

    /** The classes that can reach the private members of this one: its nest, or before Java 11 only itself. */
    public List<String> nest(String type) {
        String host = type(type).map(node -> node.nestHostClass).orElse(type);
        Stream<String> members =
                type(host).map(node -> node.nestMembers).stream().flatMap(List::stream);
        return Stream.concat(Stream.of(type, host), members).distinct().toList();
    }

    public List<Method> methodsOf(String type) {
        return declaredMethods.computeIfAbsent(
                type,
                key -> type(type).stream()
                        .flatMap(node -> node.methods.stream())
                        .map(node -> new Method(type, node))
                        .toList());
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

    /** The field that a name means in a class: its own, an interface's, or else its superclass's (JVMS 5.4.3.2). */
    public Optional<Field> field(String type, String name) {
        return fields.computeIfAbsent(
                List.of(type, name),
                key -> Streams.stream(Traverser.forGraph(this::parents).depthFirstPreOrder(type))
                        .flatMap(each -> fieldsOf(each).stream())
                        .filter(field -> field.name().equals(name))
                        .findFirst());
    }

    /** The field that an instruction means. One of a missing class is taken for a public one. */
    public Field field(Reference named, boolean isStatic) {
        Type type = Type.getType(named.descriptor());
        return field(named.owner(), named.name())
                .filter(field -> field.type().equals(type))
                .or(() -> allFieldsOf(named.owner()).stream()
                        .filter(field -> field.name().equals(named.name())
                                && field.type().equals(type))
                        .findFirst())
                .orElseGet(() -> new Field(
                        named.owner(), named.name(), type, Opcodes.ACC_PUBLIC | (isStatic ? Opcodes.ACC_STATIC : 0)));
    }

    public Field field(FieldInsnNode access) {
        return field(new Reference(access.owner, access.name, access.desc), access.getOpcode() <= Opcodes.PUTSTATIC);
    }

    private List<String> parents(String type) {
        return repository.header(type).stream()
                .flatMap(header -> Stream.concat(header.interfaces().stream(), header.superclass().stream()))
                .toList();
    }

    /** The static initialisers that the first use of a class runs, outside the JDK, the superclass's first (JVMS 5.5). */
    public List<Method> initialisers(String type) {
        return initialisers.computeIfAbsent(
                type,
                key -> Lists.reverse(has(type, Opcodes.ACC_INTERFACE) ? List.of(type) : ancestry(type)).stream()
                        .filter(each -> !isJdk(each))
                        .filter(each -> each.equals(type)
                                || !has(each, Opcodes.ACC_INTERFACE)
                                || methodsOf(each).stream().anyMatch(method -> method.hasBody() && !method.isStatic()))
                        .flatMap(each -> methodsOf(each).stream())
                        .filter(Method::isClassInitialiser)
                        .toList());
    }

    public Optional<Method> resolve(Reference method) {
        return resolve(method.owner(), method.name(), method.descriptor());
    }

    /** The declarations that a method overrides, in its own class or in a subclass that inherits it. */
    public List<Method> overridden(Method method) {
        return !method.isVirtual()
                ? List.of()
                : overridden.computeIfAbsent(
                        method,
                        key -> Stream.concat(
                                        Stream.of(method.owner()),
                                        isJdk(method.owner()) ? Stream.empty() : subtypes(method.owner()).stream())
                                .flatMap(type -> ancestry(type).stream()
                                        .filter(each -> !isSubtype(each, method.owner())
                                                && (type.equals(method.owner()) || has(each, Opcodes.ACC_INTERFACE))))
                                .distinct()
                                .flatMap(type -> methodsOf(type).stream())
                                .filter(other -> other.isVirtual()
                                        && other.name().equals(method.name())
                                        && other.descriptor().equals(method.descriptor()))
                                .toList());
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
        return bodies.computeIfAbsent(method, shimplifier::translate);
    }

    /** Gives up Soot's global state, if this program still holds it. */
    public void release() {
        shimplifier.release();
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
