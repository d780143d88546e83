package dev.polyinv.frontend.concrete;

import org.jspecify.annotations.Nullable;

/** An object, an array, or the static fields of a class. Each cell has the two halves of a {@link Datum}. */
public final class Instance {
    public final LinkedClass type;

    /** Counts the objects in the order of their making. */
    final long serial;

    final long[] bits;
    final @Nullable Object[] refs;

    /** Whether the caller made this array, and so answers for its length. */
    boolean isForeign;

    Instance(LinkedClass type, int cells, long serial) {
        this.type = type;
        this.serial = serial;
        bits = new long[cells];
        refs = new Object[cells];
    }

    public int size() {
        return bits.length;
    }

    public Datum get(int cell) {
        return new Datum(bits[cell], refs[cell]);
    }

    public void set(int cell, Datum value) {
        bits[cell] = value.bits();
        refs[cell] = value.ref();
    }
}
