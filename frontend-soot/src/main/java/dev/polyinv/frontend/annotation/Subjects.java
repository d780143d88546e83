package dev.polyinv.frontend.annotation;

import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.language.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/** Finds what to analyse among the input classes. Classes come by name, and their methods in source order. */
public final class Subjects {
    /** A longer list of methods is no help in a message. */
    private static final int MAX_METHODS_LISTED = 12;

    private final ClassRepository classes;

    public Subjects(ClassRepository classes) {
        this.classes = classes;
    }

    /** Every class, constructor and method with an {@code @Invariant}. */
    public List<Subject> annotated() {
        return nodes(classes.annotatedClasses()).flatMap(this::annotatedIn).toList();
    }

    /** The annotated subjects that a selector picks. One that names classes takes in their methods. */
    public List<Subject> annotated(String selector) throws SelectionException {
        Selector parsed = Selector.parse(selector);
        Stream<Subject> picked = parsed.method().isPresent()
                ? select(selector).stream()
                : nodes(matchingClasses(parsed)).flatMap(this::annotatedIn);
        return picked.filter(subject -> !subject.claims().isEmpty()).toList();
    }

    /** The methods that a selector names or, if it has no {@code #}, the classes; each with its own annotations. */
    public List<Subject> select(String selector) throws SelectionException {
        Selector parsed = Selector.parse(selector);
        List<String> types = matchingClasses(parsed);
        if (parsed.method().isEmpty()) {
            return nodes(types).map(Subjects::ofClass).toList();
        }
        List<Subject> selected = nodes(types)
                .flatMap(type -> members(type, parsed)
                        .filter(member -> picks(parsed, member))
                        .map(member -> ofMethod(type, member)))
                .toList();
        if (selected.isEmpty()) {
            throw new SelectionException("no method matches `" + selector + "`." + nearMethods(parsed, types));
        }
        return selected;
    }

    /** The constructors and methods that a class declares, annotated or not. */
    public List<Subject> methodsOf(ClassNode type) {
        return inSourceOrder(Member.declaredBy(type))
                .map(member -> ofMethod(type, member))
                .toList();
    }

    private Stream<Subject> annotatedIn(ClassNode type) {
        Stream<Subject> methods =
                inSourceOrder(Member.declaredBy(type)).filter(Member::hasClaims).map(member -> ofMethod(type, member));
        return Stream.concat(
                Stream.of(ofClass(type)).filter(subject -> !subject.claims().isEmpty()), methods);
    }

    private List<String> matchingClasses(Selector selector) throws SelectionException {
        List<String> matching = selector.classesAmong(classes.inputClasses());
        if (matching.isEmpty()) {
            throw new SelectionException(
                    "no class in the input matches `" + selector.type() + "`." + nearClass(selector.type()));
        }
        return matching;
    }

    /** Under a wildcard each method is picked once, in the class that declares it. */
    private Stream<Member> members(ClassNode type, Selector selector) {
        return Stream.concat(
                inSourceOrder(Member.declaredBy(type)),
                selector.namesOneClass() ? Member.inheritedBy(type, classes).stream() : Stream.empty());
    }

    private static boolean picks(Selector selector, Member member) {
        boolean byName =
                selector.namesOneClass() && !selector.method().orElseThrow().contains("*");
        return selector.matchesName(member.owner().name, member.method().name)
                && selector.matchesParameters(member.method().desc)
                && (byName || member.hasClaims() || !member.has(Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE));
    }

    private String nearClass(String typed) {
        if (classes.header(typed.replace('.', '/')).isPresent()) {
            return " It is a library class: name its jar as an input.";
        }
        List<String> names =
                classes.inputClasses().stream().map(Selector::dotted).toList();
        int dot = typed.lastIndexOf('.');
        String before = typed.substring(0, Math.max(0, dot));
        if (names.contains(before)) {
            return " Did you mean `" + before + "#" + typed.substring(dot + 1) + "`?";
        }
        List<String> simpleNames = names.stream()
                .map(name -> name.substring(name.lastIndexOf('.') + 1))
                .toList();
        return Spelling.closest(typed, names)
                .or(() -> Spelling.closest(typed.substring(dot + 1), simpleNames)
                        .map(near -> names.get(simpleNames.indexOf(near))))
                .map(near -> " Did you mean `" + near + "`?")
                .orElse("");
    }

    private String nearMethods(Selector selector, List<String> types) {
        List<String> signatures = nodes(types)
                .flatMap(type -> members(type, selector))
                .map(Member::signature)
                .distinct()
                .toList();
        List<String> names = signatures.stream()
                .map(each -> each.substring(0, each.indexOf('(')))
                .toList();
        Optional<String> near = Spelling.closest(selector.method().orElseThrow(), names);
        List<String> offered = signatures.stream()
                .filter(each -> near.isEmpty() || each.startsWith(near.get() + "("))
                .toList();
        if (offered.isEmpty() || offered.size() > MAX_METHODS_LISTED) {
            return near.map(name -> " Did you mean `" + name + "`?").orElse(" `polyinv scan` lists the candidates.");
        }
        return near.isPresent()
                ? " Did you mean `" + String.join("` or `", offered) + "`?"
                : " The methods are " + String.join(", ", offered) + ".";
    }

    private Stream<ClassNode> nodes(List<String> names) {
        return names.stream().flatMap(name -> classes.node(name).stream());
    }

    /** Not every compiler keeps the order of the source in the class file. */
    private static Stream<Member> inSourceOrder(List<Member> members) {
        return members.stream().sorted(Comparator.comparingInt(Member::line));
    }

    /** A class, with its own annotations. */
    public static Subject ofClass(ClassNode type) {
        Declared declared = Declared.on(type);
        int line = Member.declaredBy(type).stream()
                .mapToInt(Member::line)
                .filter(each -> each > 0)
                .min()
                .orElse(0);
        return new Subject(
                type.name.replace('/', '.'),
                type.name,
                Optional.empty(),
                file(type),
                line,
                declared.assumptions(),
                declared.constants(),
                declared.claims(),
                List.of());
    }

    private Subject ofMethod(ClassNode receiver, Member member) {
        Declared declared = Declared.on(member.method());
        List<String> assumptions = new ArrayList<>(new ClassAssumptions(receiver, classes).forMethod(member));
        assumptions.addAll(declared.assumptions());
        return new Subject(
                receiver.name.replace('/', '.') + "#" + member.signature(),
                receiver.name,
                Optional.of(new Subject.Method(member.owner().name, member.method().name, member.method().desc)),
                file(member.owner()),
                member.line(),
                assumptions,
                Stream.concat(
                                Declared.on(receiver).constants().stream().filter(member::declares),
                                declared.constants().stream())
                        .toList(),
                declared.claims(),
                List.of());
    }

    private static Optional<String> file(ClassNode type) {
        return Optional.ofNullable(type.sourceFile)
                .map(file -> type.name.substring(0, type.name.lastIndexOf('/') + 1) + file);
    }
}
