package dev.polyinv.analyzer.replay;

import static java.util.stream.Collectors.joining;

import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.BytecodeWitness.Head;
import dev.polyinv.frontend.BytecodeWitness.Reading;
import dev.polyinv.frontend.BytecodeWitness.Source;
import dev.polyinv.frontend.BytecodeWitness.Step;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.value.Term.Constant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/**
 * Writes what no caller can do from outside: giving the results of the calls that are inputs, and looking at a loop head.
 * The test puts calls of its hooks into the bytecode as it loads that.
 */
record Hooks(TestClass test, Access access, BytecodeWitness witness) {
    /** Counts the visits to the loop head that are still to come. */
    static final String VISITS = "visits";

    void patch(AssertionText assertion) {
        witness.breach().head().ifPresent(head -> test.patch(watch(head, assertion)));

        Map<Source, ValueText> feeds = feeds();
        Results results = new Results(test, access, witness);
        feeds.keySet().stream()
                .flatMap(source -> source.clock().stream())
                .distinct()
                .forEach(clock -> test.hook(List.of("static long " + clock.method + " = " + clock.start + "L;")));
        // A use that has been replaced no longer counts, so later ones go first.
        feeds.entrySet().stream()
                .sorted(Comparator.comparing(feed -> -feed.getKey().number()))
                .forEach(feed -> test.patch(feed(feed.getKey(), feed.getValue(), results)));
        witness.steps().stream()
                .flatMap(step -> step.values().stream())
                .filter(given -> given.place().equals(Field.ASSERTIONS_DISABLED))
                .findFirst()
                .ifPresent(disabled -> test.setAssertions(disabled.value().whole() == 0));
    }

    private Map<Source, ValueText> feeds() {
        Map<Source, ValueText> feeds = new LinkedHashMap<>();
        for (Step step : witness.steps()) {
            Map<Source, List<Constant>> values = new LinkedHashMap<>();
            step.values()
                    .forEach(given -> given.source()
                            .ifPresent(source -> values.computeIfAbsent(source, key -> new ArrayList<>())
                                    .add(given.value())));
            values.forEach((source, group) ->
                    feeds.computeIfAbsent(source, key -> new ValueText()).add(group, step.repeat()));
        }
        return feeds;
    }

    private String feed(Source source, ValueText values, Results results) {
        String hook = test.fresh(source.member() + "Value");
        List<String> body = new ArrayList<>();
        if (Results.isObject(access, source)) {
            test.hook(List.of("static long " + hook + ";"));
            body.add("long i = " + hook + "++;");
            body.addAll(results.of(source));
        } else {
            String parsed = source.clock().map(clock -> clock.method + " += ").orElse("")
                    + ValueText.parse(source.type(), hook + ".next()");
            test.hook(List.of("static final Values " + hook + " = " + values.expression() + ";"));
            body.add("return "
                    + (source.type().getSort() == Type.OBJECT
                            ? access.literal(source.type()) + ".getEnumConstants()[" + parsed + "]"
                            : parsed)
                    + ";");
        }
        test.hook(TestClass.block(
                "public static " + access.declaredType(source.type()) + " " + hook + "() throws Exception", body));
        return "patcher.feed(" + place(source.within()) + ", " + Statements.quoted(source.member()) + ", "
                + source.number() + ", " + witness.running().contains(source) + ", " + Statements.quoted(hook) + ");";
    }

    static String place(Method method) {
        return Statements.quoted(method.owner().replace('/', '.')) + ", "
                + Statements.quoted(method.name() + method.descriptor());
    }

    /** In a loop method the names may be locals, and the receiver may still be under construction. */
    private String watch(Head head, AssertionText assertion) {
        Map<LocalVariable, String> locals = new LinkedHashMap<>();
        LocalVariable self = new LocalVariable(List.of("self"), 0, Type.getType(Object.class));
        Function<LocalVariable, String> parameter =
                local -> locals.computeIfAbsent(local, key -> test.fresh(key.name()));
        boolean isOwn = witness.loop().isPresent();
        Function<Reading, String> reader = reading -> {
            String root = Statements.root(reading.name());
            return Stream.concat(
                            head.scope().stream().filter(local -> local.name().equals(root)),
                            head.scope().stream().filter(local -> local.names().contains(root)))
                    .filter(local -> isOwn && !root.equals("this"))
                    .findFirst()
                    .map(local -> access.read(
                            parameter.apply(local),
                            passedAs(local.type()),
                            reading.name().substring(root.length()),
                            reading.value().type()))
                    .orElseGet(() -> access.read(
                            access.route(
                                    reading.name(),
                                    isOwn && !head.method().isStatic() ? parameter.apply(self) : CallerText.RECEIVER),
                            reading.value().type()));
        };
        Map<Reading, String> olds = new LinkedHashMap<>();
        List<String> earlier = new ArrayList<>();
        witness.breach().values().stream().filter(Reading::isOld).forEach(old -> {
            olds.put(old, test.fresh(old.name()));
            test.hook(List.of("static " + AssertionText.typeOf(old).getClassName() + " " + olds.get(old) + ";"));
            earlier.add(olds.get(old) + " = " + reader.apply(old.current()) + ";");
        });
        String isEarlier = "if (--" + VISITS + " != 0)";
        earlier.add("return;");
        List<String> body =
                new ArrayList<>(olds.isEmpty() ? List.of(isEarlier + " return;") : TestClass.block(isEarlier, earlier));
        body.addAll(assertion.lines(reading -> olds.containsKey(reading) ? olds.get(reading) : reader.apply(reading)));
        body.add("throw new Done();");
        test.hook(List.of("static long " + VISITS + ";"));
        test.hook(TestClass.block(
                locals.entrySet().stream()
                        .map(local -> passedAs(local.getKey().type()).getClassName() + " " + local.getValue())
                        .collect(joining(", ", "public static void atLoopHead(", ") throws Exception")),
                body));
        return "patcher.watch(" + place(head.method()) + ", " + head.loop() + ", \"atLoopHead\", "
                + locals.keySet().stream()
                        .map(local -> passedAs(local.type()).getDescriptor())
                        .collect(joining("", "\"(", ")V\""))
                + locals.keySet().stream().map(local -> ", " + local.slot()).collect(joining()) + ");";
    }

    private static Type passedAs(Type declared) {
        return declared.getSort() >= Type.ARRAY
                ? Type.getType(Object.class)
                : declared.getSort() <= Type.INT ? Type.INT_TYPE : declared;
    }
}
