package dev.polyinv.frontend.harm;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.concrete.Datum;
import dev.polyinv.frontend.concrete.Evaluator;
import dev.polyinv.frontend.concrete.Instance;
import dev.polyinv.frontend.concrete.Observations;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * A field or an element that can be reached from the audited object.
 *
 * @param parent the cell that refers to the holder; null for a field of the object itself, or a static one of its class
 */
record StateCell(
        Instance holder,
        int index,
        Type type,
        @Nullable Field field,
        @Nullable StateCell parent) {
    /** Further ones are ignored. */
    private static final int MAX_OBJECTS = 200;

    /** What looking at a cell costs, in instructions. */
    private static final int CELL_WORK = 3;

    /** The numeric cells that pass a test, the nearest first. Of a long array it sees only the start. */
    static List<StateCell> find(
            Evaluator evaluator,
            @Nullable Instance root,
            Instance statics,
            int longestArray,
            Predicate<StateCell> test) {
        List<StateCell> found = new ArrayList<>();
        Deque<StateCell> pending = new ArrayDeque<>();
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        if (root != null) {
            seen.add(root);
            pending.addAll(cells(root, root.type.fields, null, longestArray));
        }
        pending.addAll(cells(statics, statics.type.statics, null, longestArray));
        while (!pending.isEmpty()) {
            StateCell cell = pending.poll();
            evaluator.charge(CELL_WORK);
            if (cell.type.getSort() < Type.ARRAY) {
                if (test.test(cell)) {
                    found.add(cell);
                }
            } else if (cell.value().ref() instanceof Instance next && seen.size() < MAX_OBJECTS && seen.add(next)) {
                pending.addAll(cells(next, next.type.fields, cell, longestArray));
            }
        }
        return found;
    }

    private static List<StateCell> cells(
            Instance holder, List<Field> fields, @Nullable StateCell parent, int longestArray) {
        Type element = holder.type.element;
        List<StateCell> cells = new ArrayList<>();
        for (int k = 0; k < holder.size() && (element == null || k < longestArray); k++) {
            cells.add(
                    element != null
                            ? new StateCell(holder, k, element, null, parent)
                            : new StateCell(holder, k, fields.get(k).type(), fields.get(k), parent));
        }
        return cells;
    }

    Datum value() {
        return holder.get(index);
    }

    double number() {
        return value().number(type);
    }

    /** Such as {@code filter.state[1]}. A box or an atomic stands for its value. */
    String path() {
        String before = parent == null ? "" : parent.path();
        if (field == null) {
            return before + "[" + index + "]";
        }
        return isBoxed() ? before : (parent == null ? "" : before + ".") + field.name();
    }

    private boolean isBoxed() {
        return holder.type.isJdk
                && field != null
                && (field.name().equals("value") || field.name().equals("base"));
    }

    /** Whether a test can read it by reflection, which the JDK's own fields don't allow. */
    boolean isReadable() {
        boolean isOpen = field == null || !holder.type.isJdk || isBoxed();
        return isOpen && (parent == null || parent.isReadable());
    }

    /** The nearest field on the way here that isn't the JDK's. */
    Field owner() {
        return (field != null && !holder.type.isJdk) || parent == null ? requireNonNull(field) : parent.owner();
    }

    /** A box is made anew for each value, so the cell that refers to it is watched. */
    void watch(Observations seen) {
        StateCell watched = parent != null && holder.type.name.startsWith("java/lang/") ? parent : this;
        seen.watched = watched.holder;
        seen.watchedCell = watched.index;
        seen.watchedWrite = null;
    }
}
