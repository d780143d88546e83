package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Client;
import dev.polyinv.frontend.effects.Effects;
import dev.polyinv.frontend.effects.Footprint;
import dev.polyinv.frontend.effects.OpaqueCall;
import dev.polyinv.frontend.effects.Reach;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.effects.Summaries;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.jdk.JdkTable;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Terms;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.Optional;

/** What all parts of the interpreter share for one claim. It refers to none of those parts. */
public record Workspace(
        Summaries summaries,
        Client client,
        Effects effects,
        Environment environment,
        Precision precision,
        Notes notes,
        Hazards hazards,
        Terms terms,
        Merging merging,
        ExtractionBudget budget) {
    public static Workspace of(
            Summaries summaries, Client client, Environment environment, Merging merging, ExtractionBudget budget) {
        Precision precision = new Precision();
        return new Workspace(
                summaries,
                client,
                new Effects(summaries, client, budget::charge),
                environment,
                precision,
                new Notes(),
                new Hazards(summaries.program(), precision),
                new Terms(),
                merging,
                budget);
    }

    public Program program() {
        return summaries.program();
    }

    public JdkTable jdk() {
        return summaries.jdk();
    }

    public Reach reach(OpaqueCall call) {
        return summaries.calls().reach(call);
    }

    public Footprint footprint() {
        return effects.footprint();
    }

    public Usage form() {
        return client.form();
    }

    /** Grows with all that a pass should have known from its start. */
    public int version() {
        return precision.size() + effects.version();
    }

    /** Whether another call may follow, and start from the state that an exception leaves. */
    public boolean repeatsCalls() {
        return client.form() != Usage.LOOP
                || precision.restarts.has(client.calls().get(0));
    }

    /** Why a cell isn't followed, if it isn't. */
    public Optional<Reason> lost(Header object, Slot slot) {
        return slot.isFinal() ? Optional.empty() : effects.lost(Storage.of(object, slot));
    }

    /** Sets a cell, and tells the effects analysis what it now refers to. */
    public void set(Machine machine, Ref object, Slot slot, Value value) {
        if (value instanceof Ref content) {
            footprint().link(Storage.of(machine.heap.header(object), slot), machine.heap.header(content));
        }
        machine.heap.set(object, slot, value);
    }
}
