package dev.polyinv.analyzer;

import static java.util.stream.Collectors.toSet;

import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.Subjects;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.harm.HarmSearch;
import dev.polyinv.frontend.scan.NumericState;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What an audit looks at.
 *
 * @param types the classes that have objects and numeric state
 * @param excludedMethods a fault in one of these is no finding
 * @param isLarge whether all shards together have so many classes that only the cheap proofs are tried
 */
record AuditScope(List<Subject> types, Set<Subject.Method> excludedMethods, boolean isLarge, List<String> warnings) {
    /** A try at a proof may take a second. */
    private static final int FEW_CLASSES = 50;

    /** A selector takes in the subclasses of what it names, since the class that a user knows may be abstract. */
    static AuditScope of(ClassRepository classes, Selection selection) throws InputException {
        Subjects subjects = new Subjects(classes);
        List<String> warnings = new ArrayList<>();
        List<Subject> included = Selection.selected(selection.includes, subjects, warnings);
        if (included.isEmpty() && !selection.includes.isEmpty()) {
            throw new InputException.NothingToCheck("nothing to audit: " + String.join(" ", warnings));
        }
        List<Subject> excluded = Selection.selected(selection.excludes, subjects, warnings);
        Set<String> wanted = withSubtypes(classes, included.stream());
        Set<String> unwanted = withSubtypes(
                classes, excluded.stream().filter(each -> each.method().isEmpty()));
        Program program = new Program(classes);
        NumericState state = new NumericState(program);
        List<String> names = classes.inputClasses().stream()
                .filter(name -> (included.isEmpty() || wanted.contains(name)) && !unwanted.contains(name))
                .filter(name ->
                        (state.isIn(name) || HarmSearch.hasFunctions(program, name)) && !isAbstract(classes, name))
                .toList();
        return new AuditScope(
                selection.share(names).stream()
                        .flatMap(name -> classes.node(name).stream())
                        .map(Subjects::ofClass)
                        .toList(),
                excluded.stream().flatMap(each -> each.method().stream()).collect(toSet()),
                names.size() > FEW_CLASSES,
                warnings);
    }

    private static Set<String> withSubtypes(ClassRepository classes, Stream<Subject> subjects) {
        return subjects.map(Subject::className)
                .distinct()
                .flatMap(name -> Stream.concat(Stream.of(name), classes.subtypes(name).stream()))
                .collect(toSet());
    }

    private static boolean isAbstract(ClassRepository classes, String name) {
        return Modifier.isAbstract(classes.header(name).orElseThrow().access());
    }
}
