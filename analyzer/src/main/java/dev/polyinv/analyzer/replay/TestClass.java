package dev.polyinv.analyzer.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CaseFormat;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.io.Resources;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.code.Program;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gathers the parts of a replay, and lays them out as a source file. */
final class TestClass {
    /** Code that is copied into a replay which needs it. */
    enum Helper {
        REFLECTION,
        FIELDS,
        OBJECTS(FIELDS),
        VALUES,
        PATCHER(VALUES),
        TRAP(PATCHER);

        private final ImmutableList<Helper> needs;

        Helper(Helper... needs) {
            this.needs = ImmutableList.copyOf(needs);
        }

        private String source() {
            try {
                return Resources.toString(
                        Resources.getResource(TestClass.class, name().toLowerCase(Locale.ROOT) + ".txt"), UTF_8);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    static final String INDENT = "    ";
    static final String HELPERS = "// The rest is the same in each replay.";

    /** The simple names that mean something else within a replay. */
    static final Set<String> OWN_TYPES = Set.of("Test", "BigDecimal", "Hooks", "Patcher", "Values", "Done");

    /** Characters of statements whose bytecode is sure to fit into one method. */
    private static final int METHOD_SIZE = 20_000;

    private record Shared(String type, String name) {}

    private final String packageName;
    private final String name;
    private final Set<Helper> helpers = EnumSet.noneOf(Helper.class);
    private final Set<String> methods = new LinkedHashSet<>();
    private final Set<String> imports = new TreeSet<>(Set.of("org.junit.jupiter.api.Test"));
    private final Set<String> names = new HashSet<>(Set.of("i", "round", "visits", "patcher", "expected", "failure"));
    private final List<Shared> variables = new ArrayList<>();
    private final Set<String> patches = new LinkedHashSet<>();
    private final List<String> hooks = new ArrayList<>();
    private final List<String> statements = new ArrayList<>();
    private boolean assertions;

    TestClass(Subject subject) {
        packageName =
                Program.packageOf(subject.className()).replaceFirst("/$", "").replace('/', '.');
        String method = subject.method()
                .map(Subject.Method::name)
                .filter(each -> !each.startsWith("<"))
                .orElse("");
        name = identifier(subject.className().replaceFirst(".*/", "").replace("$", "")
                + CaseFormat.LOWER_CAMEL.to(CaseFormat.UPPER_CAMEL, method) + "ReplayTest");
    }

    void use(Helper helper) {
        helpers.add(helper);
        helper.needs.forEach(this::use);
    }

    void helper(List<String> method) {
        methods.add(String.join("\n", method));
    }

    void importType(Class<?> type) {
        imports.add(type.getName());
    }

    /** A name like this one that nothing else has. */
    String fresh(String wanted) {
        String stem = identifier(wanted);
        String free = stem;
        for (int number = 2; !names.add(free); number++) {
            free = stem + number;
        }
        return free;
    }

    private static String identifier(String text) {
        String plain = text.replaceAll("[^A-Za-z0-9]+", "_").replaceAll("^_|_$", "");
        return plain.isEmpty() || Character.isDigit(plain.charAt(0)) ? "v" + plain : plain;
    }

    /** A variable for the rest of the run. The first statement that starts by assigning it declares it. */
    String variable(String type, String wanted) {
        Shared variable = new Shared(type, fresh(wanted));
        variables.add(variable);
        return variable.name;
    }

    /** A statement that prepares the classes, after which the run is made by {@code Hooks}. */
    void patch(String statement) {
        use(Helper.PATCHER);
        patches.add(statement);
    }

    /** The run depends on whether assertions are on, so it needs its classes loaded afresh. */
    void setAssertions(boolean areOn) {
        use(Helper.PATCHER);
        assertions = areOn;
    }

    void hook(List<String> member) {
        hooks.add("");
        hooks.addAll(member);
    }

    /** The statements of a list stay in one method. */
    void add(List<String> lines) {
        statements.add(String.join("\n", lines));
    }

    List<String> lines() {
        List<String> members = new ArrayList<>();
        List<List<String>> parts = parts();
        List<String> run = new ArrayList<>();
        boolean isPatched = helpers.contains(Helper.PATCHER);
        if (!isPatched && parts.size() == 1) {
            run.addAll(withDeclarations());
        } else {
            variables.forEach(variable -> members.add("static " + variable.type + " " + variable.name + ";"));
            members.addAll(variables.isEmpty() ? List.of() : List.of(""));
            run.addAll(
                    parts.size() == 1
                            ? statements
                            : IntStream.range(0, parts.size())
                                    .mapToObj(k -> "Part" + k + ".run();")
                                    .toList());
        }
        members.add("@Test");
        members.addAll(block("void keepsItsInvariant() throws Throwable", isPatched ? patching() : run));
        if (isPatched) {
            List<String> inside = new ArrayList<>(block("public static void run() throws Throwable", run));
            inside.addAll(hooks);
            members.add("");
            members.addAll(block("public static class Hooks", inside));
        }
        for (int k = 0; parts.size() > 1 && k < parts.size(); k++) {
            members.add("");
            members.addAll(block("static class Part" + k, block("static void run() throws Throwable", parts.get(k))));
        }
        methods.forEach(method -> members.addAll(List.of("", method)));
        members.addAll(helpers.isEmpty() ? List.of() : List.of("", HELPERS));
        helpers.forEach(
                helper -> members.addAll(List.of("", helper.source().strip().replace("REPLAY", name))));

        List<String> file =
                new ArrayList<>(packageName.isEmpty() ? List.of() : List.of("package " + packageName + ";", ""));
        file.add("import static org.junit.jupiter.api.Assertions.assertTrue;");
        imports.forEach(type -> file.add("import " + type + ";"));
        file.add("");
        file.addAll(block("class " + name, members));
        return file;
    }

    private List<String> patching() {
        return ImmutableList.<String>builder()
                .add("Patcher patcher = new Patcher(/* assertions */ " + assertions + ");")
                .addAll(patches)
                .add("patcher.run();")
                .build();
    }

    private List<String> withDeclarations() {
        List<String> declared = new ArrayList<>(statements);
        for (Shared variable : variables) {
            int first = Iterables.indexOf(declared, statement -> statement.startsWith(variable.name + " = "));
            declared.set(first, variable.type + " " + declared.get(first));
        }
        return declared;
    }

    private List<List<String>> parts() {
        List<List<String>> parts = new ArrayList<>(List.of(new ArrayList<>()));
        int size = 0;
        for (String statement : statements) {
            if (size > METHOD_SIZE) {
                parts.add(new ArrayList<>());
                size = 0;
            }
            parts.get(parts.size() - 1).add(statement);
            size += statement.length();
        }
        return parts;
    }

    static List<String> block(String head, List<String> body) {
        List<String> lines = new ArrayList<>(List.of(head + " {"));
        body.stream()
                .flatMap(text -> text.isEmpty() ? Stream.of("") : text.lines())
                .forEach(line -> lines.add(line.isEmpty() ? line : INDENT + line));
        lines.add("}");
        return lines;
    }
}
