package dev.polyinv.check.error;

import java.util.List;

/** At least the size of some difference, and where it comes from. */
public record Bound(double value, List<Share> shares) {
    static final Bound ZERO = new Bound(0, List.of());

    public Bound {
        shares = List.copyOf(shares);
    }

    Bound max(Bound other) {
        return other.value > value ? other : this;
    }
}
