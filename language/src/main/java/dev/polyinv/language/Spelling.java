package dev.polyinv.language;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds what a mistyped word was meant to be. */
public final class Spelling {
    /** More slips than this make another word, however long it is. */
    private static final int MAX_SLIPS = 3;

    private Spelling() {}

    /** The first of the nearest candidates, if it differs only in case and in about one letter of three. */
    public static Optional<String> closest(String word, Collection<String> candidates) {
        String typed = word.toLowerCase(Locale.ROOT);
        Optional<String> best = Optional.empty();
        int allowed = Math.min(MAX_SLIPS, (word.length() + 1) / 3);
        for (String candidate : candidates) {
            if (Math.abs(candidate.length() - word.length()) <= allowed) {
                int slips = slips(typed, candidate.toLowerCase(Locale.ROOT));
                if (slips <= allowed) {
                    best = Optional.of(candidate);
                    allowed = slips - 1;
                }
            }
        }
        return best;
    }

    /** A sentence to append to a message, with its leading space, or nothing. */
    public static String suggestion(String word, Collection<String> candidates) {
        return closest(word, candidates)
                .map(near -> " Did you mean `" + near + "`?")
                .orElse("");
    }

    /** The fewest insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
    private static int slips(String a, String b) {
        int[] twoBack = new int[b.length() + 1];
        int[] previous = new int[b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            int[] row = new int[b.length() + 1];
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    row[j] = i + j;
                    continue;
                }
                int change = previous[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                row[j] = Math.min(change, Math.min(previous[j], row[j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    row[j] = Math.min(row[j], twoBack[j - 2] + 1);
                }
            }
            twoBack = previous;
            previous = row;
        }
        return previous[b.length()];
    }
}
