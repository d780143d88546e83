package dev.polyinv.campaign;

import dev.polyinv.campaign.generate.Dice;
import java.util.Arrays;
import java.util.List;

/** Spoils well-formed input a little, so that a reader gets far before it meets the fault. */
final class Damage {
    private Damage() {}

    static byte[] of(byte[] original, Dice dice) {
        if (dice.chance(0.1)) {
            return Arrays.copyOf(original, dice.below(original.length));
        }
        byte[] bytes = original.clone();
        for (int i = dice.below(3); i >= 0; i--) {
            int at = dice.below(bytes.length);
            bytes[at] = dice.pick(bytes[at] ^ (1 << dice.below(8)), bytes[at] + 1, dice.below(256), 0, 0x7F, 0xFF)
                    .byteValue();
        }
        return bytes;
    }

    /** Deletes, repeats or replaces a few short stretches. */
    static String of(String original, List<String> fragments, Dice dice) {
        StringBuilder text = new StringBuilder(original);
        for (int i = dice.below(3); i >= 0 && !text.isEmpty(); i--) {
            int from = dice.below(text.length());
            int to = Math.min(text.length(), from + dice.pick(0, 1, 1, 2, 5, 30));
            text.replace(
                    from,
                    to,
                    dice.pick("", text.substring(from, to).repeat(2), dice.pick(fragments), dice.pick(fragments)));
        }
        return text.toString();
    }
}
