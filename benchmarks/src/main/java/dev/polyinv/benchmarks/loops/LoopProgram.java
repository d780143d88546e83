package dev.polyinv.benchmarks.loops;

import static java.util.stream.Collectors.joining;

import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A loop in one type, as Java. Its class calls a second one for its inputs and to show its state. The analyzer sees that
 * one with native methods, and real runs use the same loop with another that has bodies.
 */
record LoopProgram(LoopEquations loop, NumberType type, String className) {
    private static final Pattern DECIMAL =
            Pattern.compile("(?<![\\w.])((\\d+\\.\\d*|\\.\\d+)([eE][-+]?\\d+)?|\\d+[eE][-+]?\\d+)(?![\\w.])");

    String worldName() {
        return className + "World";
    }

    String source() {
        StringBuilder body = new StringBuilder();
        body.append("      %s.see(%s);\n"
                .formatted(worldName(), String.join(", ", loop.init().keySet())));
        loop.inputs()
                .keySet()
                .forEach(name -> body.append("      %s %s = %s.%2$s();\n".formatted(type, name, worldName())));
        body.append(loop.branches().stream().map(this::statement).collect(joining(" else ", "      ", "\n")));
        return """
                import dev.polyinv.Assume;
                import dev.polyinv.Invariant;

                public final class %s {
                  @Assume("%s")
                  @Invariant
                  public static void run(%s) {
                    while (true) {
                %s    }
                  }
                }
                """.formatted(className, assumption(loop.init()), parameters(), body);
    }

    private String statement(LoopEquations.Branch branch) {
        StringBuilder text = new StringBuilder(
                branch.guard().map(guard -> "if (" + typed(guard) + ") ").orElse("") + "{\n");
        branch.update()
                .forEach((name, value) ->
                        text.append("        %s %s$next = (%1$s) (%s);\n".formatted(type, name, typed(value))));
        branch.update().keySet().forEach(name -> text.append("        %s = %1$s$next;\n".formatted(name)));
        return text + "      }";
    }

    private String typed(String expression) {
        return type == NumberType.FLOAT ? DECIMAL.matcher(expression).replaceAll("$1f") : expression;
    }

    private String parameters() {
        return loop.init().keySet().stream().map(name -> type + " " + name).collect(joining(", "));
    }

    private static String assumption(Map<String, Interval> ranges) {
        return ranges.entrySet().stream()
                .map(range -> range.getValue().lo() + " <= " + range.getKey() + " <= "
                        + range.getValue().hi())
                .collect(joining(" && "));
    }

    String analysedWorld() {
        StringBuilder methods = new StringBuilder();
        loop.inputs()
                .forEach((name, range) -> methods.append("  @dev.polyinv.Assume(\"%s\")\n  static native %s %s();\n\n"
                        .formatted(assumption(Map.of("result", range)), type, name)));
        return "final class %s {\n%s  static native void see(%s);\n}\n".formatted(worldName(), methods, parameters());
    }

    /** It passes each state to its field {@code watcher}, which gives the inputs of the next step. */
    String realWorld() {
        StringBuilder methods = new StringBuilder();
        List<String> inputs = List.copyOf(loop.inputs().keySet());
        for (String name : inputs) {
            methods.append(
                    "  static %s %s() { return (%1$s) inputs$[%d]; }\n".formatted(type, name, inputs.indexOf(name)));
        }
        return """
                public final class %s {
                  public static java.util.function.UnaryOperator<double[]> watcher;
                  private static double[] inputs$;
                %s  static void see(%s) { inputs$ = %1$s.watcher.apply(new double[] {%s}); }
                }
                """.formatted(
                        worldName(),
                        methods,
                        parameters(),
                        String.join(", ", loop.init().keySet()));
    }
}
