package dev.polyinv.frontend.classes;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.graph.Traverser;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/**
 * The classes of the inputs, then of the classpath, then of the running JDK, by internal name. A damaged class is absent,
 * and listed by {@link #damaged}. Several threads may use one repository.
 */
public final class ClassRepository implements AutoCloseable {
    private static final String SUFFIX = ".class";

    private final Map<String, String> damaged = new ConcurrentSkipListMap<>();
    private final List<String> warnings = new ArrayList<>();
    private final Containers containers = new Containers(this::reportDamage);
    private final SortedMap<String, ClassFile> inputs = new TreeMap<>();
    private final SortedSet<String> annotated = new TreeSet<>();
    private final Map<String, ClassFile> libraries = new HashMap<>();
    private final Map<String, Optional<ClassHeader>> headers = new ConcurrentHashMap<>();
    private final Map<String, ImmutableSetMultimap<String, String>> members = new ConcurrentHashMap<>();
    private final Map<String, Boolean> verified = new ConcurrentHashMap<>();
    private final Supplier<ListMultimap<String, String>> children = Suppliers.memoize(this::findChildren);

    private final Supplier<List<String>> all =
            Suppliers.memoize(() -> Stream.concat(inputs.keySet().stream(), libraries.keySet().stream())
                    .distinct()
                    .sorted()
                    .toList());

    private ClassRepository() {}

    /** Each path is a jar, a folder or a class file; {@code folder/*} stands for the jars in a folder. */
    public static ClassRepository open(List<Path> inputs, List<Path> classpath) throws UnreadableInputException {
        ClassRepository repository = new ClassRepository();
        try {
            for (Path input : inputs) {
                repository.list(input).forEach(repository::addInput);
            }
            repository.requireClasses(inputs);
            for (Path entry : classpath) {
                repository.list(entry).forEach(repository::addLibrary);
            }
            return repository;
        } catch (UnreadableInputException e) {
            repository.close();
            throw e;
        }
    }

    /** Sorted. */
    public List<String> inputClasses() {
        return List.copyOf(inputs.keySet());
    }

    /** The input classes that may have an {@code @Invariant}, sorted. The others have none. */
    public List<String> annotatedClasses() {
        return List.copyOf(annotated);
    }

    public Optional<byte[]> bytes(String name) {
        return isSound(name) ? read(name, bytes -> bytes) : Optional.empty();
    }

    /** A fresh tree of the class, with its code and debug information, and without stack map frames. */
    public Optional<ClassNode> node(String name) {
        return isSound(name) ? read(name, ClassFile::node) : Optional.empty();
    }

    public Optional<ClassHeader> header(String name) {
        // On a file system that ignores case, or in a jar with a prefix, a path may hold another class.
        return headers.computeIfAbsent(
                name,
                unused -> read(name, ClassFile::header)
                        .filter(header -> header.name().equals(name)));
    }

    /** The inputs and the classpath, sorted. */
    public List<String> allClasses() {
        return all.get();
    }

    /** The classes in which a class names a field or a method of this name, or of which it makes such a lambda. */
    public Set<String> ownersNamed(String user, String member) {
        return members(user).get(member);
    }

    /** The names of those fields and methods. */
    public Set<String> membersNamed(String user) {
        return members(user).keySet();
    }

    private ImmutableSetMultimap<String, String> members(String user) {
        return members.computeIfAbsent(
                user, unused -> read(user, ClassFile::members).orElse(ImmutableSetMultimap.of()));
    }

    public boolean isJdkClass(String name) {
        return !inputs.containsKey(name)
                && !libraries.containsKey(name)
                && header(name).isPresent();
    }

    /** The superclasses from the nearest up, then the interfaces. A missing one is listed, but what is above it can't be. */
    public List<String> supertypes(String name) {
        List<String> superclasses = reachable(name, each -> header(each).flatMap(ClassHeader::superclass).stream());
        List<String> interfaces = reachable(name, each -> header(each).stream().flatMap(ClassHeader::parents)).stream()
                .filter(each -> !superclasses.contains(each))
                .toList();
        // An interface comes before those that it extends, so that its default methods win.
        Comparator<String> specificFirst = Comparator.comparingInt(each -> -reachable(
                        each, above -> header(above).stream().flatMap(ClassHeader::parents))
                .size());
        return Stream.concat(superclasses.stream(), interfaces.stream().sorted(specificFirst))
                .toList();
    }

    /** All that extend or implement a type among the inputs and the classpath, and the JDK's between them, sorted. */
    public List<String> subtypes(String name) {
        if (header(name)
                .filter(header -> (header.access() & Opcodes.ACC_FINAL) != 0)
                .isPresent()) {
            return List.of();
        }
        return reachable(name, each -> children.get().get(each).stream()).stream()
                .sorted()
                .toList();
    }

    /** A message for each file that couldn't be read. Libraries are read on demand, so the list grows with use. */
    public List<String> damaged() {
        return List.copyOf(damaged.values());
    }

    /** A message for each annotated class of which the inputs hold another version than the one that is used. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public void close() {
        containers.close();
    }

    private List<ClassFile> list(Path path) throws UnreadableInputException {
        try {
            return containers.list(path);
        } catch (IOException e) {
            throw new UnreadableInputException(message(path.toString(), e), false);
        }
    }

    private void requireClasses(List<Path> paths) throws UnreadableInputException {
        if (inputs.isEmpty()) {
            String where = String.join(", ", paths.stream().map(Path::toString).toList());
            throw new UnreadableInputException(
                    damaged.isEmpty()
                            ? "there are no class files in " + where + ". Give a jar, or the compiler's output folder."
                            : damaged().get(0),
                    damaged.isEmpty());
        }
    }

    /** An input is known by the name in its bytes, so any folder above or below the package root will do. */
    private void addInput(ClassFile file) {
        try {
            byte[] bytes = file.read();
            ClassHeader header = ClassFile.header(bytes);
            boolean hasClaims = ClassFile.mentionsInvariant(bytes);
            ClassFile earlier = inputs.putIfAbsent(header.name(), file);
            if (earlier == null) {
                headers.put(header.name(), Optional.of(header));
                if (hasClaims) {
                    annotated.add(header.name());
                }
                if (hasClaims && Containers.isVersioned(file)) {
                    warnings.add(file.origin() + " is checked, as this JVM would load it. Other releases are not.");
                }
            } else if (hasClaims && !Arrays.equals(bytes, earlier.read())) {
                warnings.add(file.origin() + " is not checked, since " + earlier.origin() + " is the same class.");
            }
        } catch (IOException e) {
            reportDamage(file.origin(), e);
            addLibrary(file); // Its name stays taken, so that another version can't stand in for it.
        }
    }

    private void addLibrary(ClassFile file) {
        libraries.putIfAbsent(file.path().substring(0, file.path().length() - SUFFIX.length()), file);
    }

    private boolean isSound(String name) {
        return isJdkClass(name)
                || (header(name).isPresent()
                        && verified.computeIfAbsent(
                                name,
                                unused -> read(name, ClassRepository::verify).isPresent()));
    }

    private static ClassNode verify(byte[] bytes) throws IOException {
        ClassNode node = ClassFile.node(bytes);
        Verifier.verify(node);
        return node;
    }

    private interface Decoder<T> {
        T decode(byte[] bytes) throws IOException;
    }

    private <T> Optional<T> read(String name, Decoder<T> decoder) {
        return locate(name).flatMap(file -> {
            try {
                return Optional.of(decoder.decode(file.read()));
            } catch (IOException e) {
                reportDamage(file.origin(), e);
                return Optional.empty();
            }
        });
    }

    private Optional<ClassFile> locate(String name) {
        return Optional.ofNullable(inputs.getOrDefault(name, libraries.get(name)))
                .or(() -> {
                    URL resource = ClassLoader.getPlatformClassLoader().getResource(name + SUFFIX);
                    return Optional.ofNullable(resource)
                            .map(url -> new ClassFile(name + SUFFIX, url.toString(), url::openStream));
                });
    }

    private ListMultimap<String, String> findChildren() {
        ImmutableListMultimap.Builder<String, String> found = ImmutableListMultimap.builder();

        Traverser.<String>forGraph(each ->
                        header(each).stream().flatMap(ClassHeader::parents).toList())
                .breadthFirst(allClasses())
                .forEach(each ->
                        header(each).stream().flatMap(ClassHeader::parents).forEach(parent -> found.put(parent, each)));
        return found.build();
    }

    /** Nearest first, without the start. It ends even where damaged classes form a cycle. */
    private static List<String> reachable(String start, Function<String, Stream<String>> next) {
        List<String> found = new ArrayList<>();
        Traverser.<String>forGraph(each -> next.apply(each).toList())
                .breadthFirst(start)
                .forEach(found::add);
        return List.copyOf(found.subList(1, found.size()));
    }

    private void reportDamage(String origin, IOException fault) {
        damaged.putIfAbsent(origin, message(origin, fault));
    }

    private static String message(String origin, IOException fault) {
        return "cannot read " + origin + ": " + ClassFile.cause(fault) + ".";
    }
}
