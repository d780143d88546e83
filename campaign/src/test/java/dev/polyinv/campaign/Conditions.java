package dev.polyinv.campaign;

import dev.polyinv.campaign.generate.Dice;
import java.math.BigDecimal;
import java.util.List;

/** Writes random conditions together with their truth at a random point, found with decimals and no parser. */
final class Conditions {
    static final List<String> NAMES = List.of("x", "s.a[1]", "clock.now()");

    record Known<T>(String text, T value) {}

    final double[] point = new double[NAMES.size()];
    private final Dice dice;

    Conditions(Dice dice) {
        this.dice = dice;
        for (int k = 0; k < point.length; k++) {
            point[k] = (dice.below(9) - 4) / 2.0;
        }
    }

    Known<Boolean> formula(int depth) {
        if (depth == 0 || dice.chance(0.4)) {
            Known<BigDecimal> a = term(2);
            Known<BigDecimal> b = term(1);
            int sign = a.value().compareTo(b.value());
            Known<Boolean> relation = dice.pick(
                    new Known<>("<", sign < 0),
                    new Known<>("<=", sign <= 0),
                    new Known<>(">", sign > 0),
                    new Known<>("≥", sign >= 0),
                    new Known<>("==", sign == 0),
                    new Known<>("!=", sign != 0));
            return new Known<>(a.text() + relation.text() + b.text(), relation.value());
        }
        Known<Boolean> a = formula(depth - 1);
        Known<Boolean> b = formula(depth - 1);
        return dice.pick(
                new Known<>("(" + a.text() + ") && (" + b.text() + ")", a.value() && b.value()),
                new Known<>(a.text() + " || " + b.text(), a.value() || b.value()),
                new Known<>("!(" + a.text() + ")", !a.value()));
    }

    private Known<BigDecimal> term(int depth) {
        if (depth == 0 || dice.chance(0.2)) {
            int k = dice.below(NAMES.size());
            String literal = dice.pick("0", "1", "0.5", "0.1", "2e0");
            return dice.chance(0.7)
                    ? new Known<>(NAMES.get(k), new BigDecimal(point[k]))
                    : new Known<>(literal, new BigDecimal(literal));
        }
        Known<BigDecimal> a = term(depth - 1);
        Known<BigDecimal> b = term(depth - 1);
        String left = "(" + a.text() + ")";
        String right = "(" + b.text() + ")";
        int exponent = dice.below(4);
        return dice.pick(
                new Known<>(a.text() + " + " + b.text(), a.value().add(b.value())),
                new Known<>(a.text() + " - " + right, a.value().subtract(b.value())),
                new Known<>(left + "*" + right, a.value().multiply(b.value())),
                new Known<>(left + "/-4", a.value().multiply(new BigDecimal("-0.25"))),
                new Known<>("-" + left + "^" + exponent, a.value().pow(exponent).negate()),
                new Known<>("abs" + left, a.value().abs()),
                new Known<>("min(" + left + "," + right + ")", a.value().min(b.value())),
                new Known<>("Math.max(" + left + "," + right + ")", a.value().max(b.value())));
    }
}
