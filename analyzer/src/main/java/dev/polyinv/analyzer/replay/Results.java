package dev.polyinv.analyzer.replay;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.BytecodeWitness.Given;
import dev.polyinv.frontend.BytecodeWitness.Source;
import dev.polyinv.frontend.BytecodeWitness.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes the arrays and objects that calls are given as their results. The code reads their parts later, one by one. */
final class Results {
    /** What ends the name of a call's result. */
    static final String CALL = "()";

    private record Made(String name, ArgumentText parts) {}

    /** The results of one call in a step that is made so many times. */
    private record Round(List<Made> results, long repeat) {}

    private final ListMultimap<Source, Round> rounds = ArrayListMultimap.create();

    Results(TestClass test, Access access, BytecodeWitness witness) {
        ListMultimap<String, ArgumentText> byName = ArrayListMultimap.create();
        for (Step step : CallerText.unrolled(witness)) {
            Map<Source, List<Made>> made = new HashMap<>();
            for (Given given : step.values()) {
                int end = given.place().lastIndexOf(CALL) + CALL.length();
                if (given.source().filter(source -> isObject(access, source)).isPresent()) {
                    ArgumentText parts = new ArgumentText(test, access);
                    byName.put(given.place(), parts);
                    made.computeIfAbsent(given.source().get(), key -> new ArrayList<>())
                            .add(new Made(given.place(), parts));
                } else if (given.source().isEmpty() && end >= CALL.length()) {
                    List<ArgumentText> earlier = byName.get(given.place().substring(0, end));
                    if (given.age() < earlier.size()) {
                        Lists.reverse(earlier).get(given.age()).offer(given);
                    }
                }
            }
            made.forEach((source, results) -> rounds.put(source, new Round(results, step.repeat())));
        }
    }

    static boolean isObject(Access access, Source source) {
        return source.type().getSort() >= Type.ARRAY
                && !access.has(source.type().getInternalName(), Opcodes.ACC_ENUM);
    }

    /** The body of a method that returns each in turn, given the count of its earlier calls in {@code i}. */
    List<String> of(Source source) {
        List<String> lines = new ArrayList<>();
        long end = 0;
        for (Round round : rounds.get(source)) {
            int size = round.results.size();
            long start = end;
            end += size * round.repeat;
            for (int k = 0; k < size; k++) {
                Made made = round.results.get(k);
                lines.add("if (i < " + end + "L" + (size == 1 ? "" : " && i % " + size + " == " + (start + k) % size)
                        + ") return " + made.parts.take(made.name, source.type()) + ";");
            }
        }
        lines.add("throw new Done();");
        return lines;
    }
}
