package dev.polyinv.maven;

import com.google.common.base.Splitter;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Status;
import dev.polyinv.language.Spelling;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** Reads the parameters that name choices. A word that isn't understood is an error, so a typo can't turn a check off. */
final class Choices {
    private static final List<Status> NOT_PROVED =
            List.of(Status.VIOLATED, Status.UNKNOWN, Status.UNSUPPORTED, Status.INVALID);

    private Choices() {}

    static Set<Status> failingStatuses(List<String> words) throws InputException {
        return several("failOn", words, NOT_PROVED);
    }

    static Set<ReportFiles.Format> formats(List<String> words) throws InputException {
        return several("formats", words, List.of(ReportFiles.Format.values()));
    }

    /** Maven splits a list at every comma, also at those in {@code step(int,double)}. */
    static List<String> selectors(List<String> pieces) {
        return Splitter.onPattern(",(?![^(]*\\))")
                .trimResults()
                .omitEmptyStrings()
                .splitToList(joined(pieces));
    }

    static <E extends Enum<E>> E one(String parameter, String word, List<E> choices) throws InputException {
        return one(parameter, word, choices, "");
    }

    private static <E extends Enum<E>> Set<E> several(String parameter, List<String> words, List<E> choices)
            throws InputException {
        List<String> given = Splitter.on(',').trimResults().omitEmptyStrings().splitToList(joined(words));
        Set<E> chosen = new LinkedHashSet<>();
        for (String word : given.isEmpty() ? List.of("any") : given) {
            if (word.equalsIgnoreCase("any")) {
                chosen.addAll(choices);
            } else if (!word.equalsIgnoreCase("none")) {
                chosen.add(one(parameter, word, choices, ", any, none"));
            }
        }
        return chosen;
    }

    private static <E extends Enum<E>> E one(String parameter, String word, List<E> choices, String others)
            throws InputException {
        List<String> names = choices.stream()
                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = names.indexOf(word.strip().toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new InputException(parameter + " can't be `" + word + "`." + Spelling.suggestion(word, names)
                    + " The choices are " + String.join(", ", names) + others + ".");
        }
        return choices.get(index);
    }

    /** An empty XML element arrives as null. */
    private static String joined(List<String> pieces) {
        return String.join(",", pieces.stream().filter(Objects::nonNull).toList());
    }
}
