package dev.polyinv.frontend.concrete;

import com.google.common.collect.ImmutableSet;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.concrete.Linker.FieldLink;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The static fields of one evaluator. A class of the JDK is initialised only once one of its fields is used. */
final class StaticState {
    /** For all initialisers together, on top of the work of the runs. A table of sines takes a tenth of it. */
    private static final long INITIALISER_WORK = 4_000_000;

    /** An initialiser that takes less is worth running again for each run. */
    private static final long CHEAP = 500;

    /** The JDK's constants of these types are only passed around. */
    private static final ImmutableSet<String> INERT =
            ImmutableSet.of("java.io.PrintStream", "java.util.Locale", "java.nio.charset.Charset");

    /** The fields of one class. If its initialiser was abandoned, only those that it had written are known. */
    private static final class Holder {
        final Instance cells;
        final BitSet written = new BitSet();
        boolean isPartial;
        boolean hasThrown;
        long work;

        Holder(Instance cells) {
            this.cells = cells;
        }
    }

    private final Evaluator evaluator;
    private final Map<LinkedClass, Holder> holders = new HashMap<>();

    /** What the JDK keeps natively: thread locals, the current thread, small boxes. */
    final Map<Object, Datum> natives = new HashMap<>();

    private long workLeft = INITIALISER_WORK;

    StaticState(Evaluator evaluator) {
        this.evaluator = evaluator;
    }

    void initialise(LinkedClass type) {
        if (holder(type).hasThrown) {
            throw new Abandoned("the initialiser of " + type.name + " throws");
        }
    }

    Instance holding(FieldLink field) {
        Holder holder = holder(field.owner());
        if (holder.isPartial && !holder.written.get(field.cell())) {
            throw new Abandoned("unknown: " + field.owner().statics.get(field.cell()));
        }
        return holder.cells;
    }

    Instance toWrite(FieldLink field) {
        Holder holder = holder(field.owner());
        holder.written.set(field.cell());
        return holder.cells;
    }

    Instance renew(LinkedClass type) {
        if (!type.statics.isEmpty() && holder(type).work < CHEAP) {
            holders.remove(type);
        }
        return holder(type).cells;
    }

    private Holder holder(LinkedClass type) {
        Holder holder = holders.get(type);
        if (holder == null) {
            holder = new Holder(new Instance(type, type.statics.size(), 0));
            holders.put(type, holder);
            preset(type, holder);
            for (Method initialiser : type.initialisers) {
                if (initialiser.owner().equals(type.name)) {
                    run(initialiser, holder);
                } else {
                    holder.hasThrown |= holder(evaluator.linker.type(initialiser.owner())).hasThrown;
                }
            }
        }
        return holder;
    }

    private void preset(LinkedClass type, Holder holder) {
        for (int cell = 0; cell < type.statics.size(); cell++) {
            Field field = type.statics.get(cell);
            Object constant = evaluator.linker.program.constantOf(field).orElse(null);
            if (constant != null) {
                holder.cells.set(
                        cell,
                        constant instanceof Number number
                                ? Datum.whole(DecodedInstruction.bits(number))
                                : Datum.of(((String) constant).intern()));
                holder.written.set(cell);
            } else if (type.isJdk && INERT.contains(field.type().getClassName())) {
                holder.cells.set(
                        cell,
                        Datum.of(new StandIn(evaluator.linker.type(field.type().getInternalName()), 0)));
                holder.written.set(cell);
            }
        }
    }

    /** What an initialiser does is no part of the run that happens to set it off. */
    private void run(Method initialiser, Holder holder) {
        Observations seen = evaluator.seen;
        long before = evaluator.spent;
        long limit = evaluator.limit;
        evaluator.seen = new Observations();
        evaluator.limit = before + Math.max(CHEAP, workLeft);
        try {
            evaluator.call(evaluator.linker.method(initialiser), false, List.of());
        } catch (Abandoned | Raised | ClassCastException | IndexOutOfBoundsException e) {
            holder.isPartial = true;
            holder.hasThrown = e instanceof Raised && !holder.cells.type.isJdk;
        } finally {
            holder.work = evaluator.spent - before;
            workLeft -= holder.work < CHEAP ? 0 : holder.work;
            evaluator.spent = before;
            evaluator.limit = limit;
            evaluator.seen = seen;
        }
    }
}
