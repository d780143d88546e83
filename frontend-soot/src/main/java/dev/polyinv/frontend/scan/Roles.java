package dev.polyinv.frontend.scan;

import dev.polyinv.frontend.Subject;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Name;
import dev.polyinv.language.Parser;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sorts the numbers of a system into state, inputs, coefficients and starts, under names that an assumption can use. */
record Roles(Pps system, Property property) {
    Finding finding(Subject subject, boolean step) {
        List<String> state = property.variables().stream()
                .filter(k -> !system.isParameter(k))
                .map(system::name)
                .filter(name -> !name.equals("result"))
                .toList();

        // An assumption on a step method speaks of fields, and not of the constructor's parameters that give them.
        boolean constructed = system.from(Branch.ENTRY).stream()
                .anyMatch(entry -> entry.label().startsWith("new "));
        return finding(
                subject,
                step,
                true,
                state,
                inputs(/* atEntry= */ false),
                constructed ? givenVariables() : inputs(/* atEntry= */ true));
    }

    /** @param fromOutside the variables whose first value the code doesn't fix */
    static Finding finding(
            Subject subject,
            boolean step,
            boolean tried,
            List<String> state,
            Stream<String> inputs,
            Stream<String> fromOutside) {
        if (state.isEmpty()) {
            return new Finding.Refused(
                    subject, "nothing to bound", "No number that is followed is carried from one step to the next.");
        }
        List<String> given = nameable(fromOutside);
        return new Finding.Candidate(
                subject,
                step,
                tried,
                state,
                nameable(inputs),
                given.stream().filter(name -> !state.contains(name)).toList(),
                given.stream().filter(state::contains).toList());
    }

    private Stream<String> inputs(boolean atEntry) {
        return system.branches().stream()
                .filter(branch -> branch.isEntry() == atEntry)
                .flatMap(branch -> branch.inputs().stream())
                .filter(input -> !input.type().isWhole())
                .map(Input::name);
    }

    /** The variables whose first value depends on an input. */
    private Stream<String> givenVariables() {
        return system.from(Branch.ENTRY).stream().flatMap(entry -> {
            BitSet given = new BitSet();
            for (int position = 0; position < entry.body().size(); position++) {
                given.set(
                        position,
                        entry.body().get(position) instanceof Input
                                || entry.body().get(position).operands().stream()
                                        .anyMatch(given::get));
            }
            return IntStream.range(0, system.dimension())
                    .filter(k -> given.get(entry.results().get(k))
                            && !entry.typeAt(entry.results().get(k)).isWhole())
                    .mapToObj(system::name);
        });
    }

    /** Leaves out what only reports show, such as the second call {@code sensor()#2}. */
    private static List<String> nameable(Stream<String> names) {
        return names.distinct().filter(Roles::isName).toList();
    }

    private static boolean isName(String text) {
        try {
            return Parser.term(text) instanceof Name;
        } catch (ExpressionException e) {
            return false;
        }
    }
}
