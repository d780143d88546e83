package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.jdk.Container;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Slot.Member;
import dev.polyinv.frontend.value.Slot.Part;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;

/** The cells of a {@link Container}. One that isn't followed is left to opaque calls, which give it up. */
public final class Holdings {
    /** Holds another object after each change of a collection's structure, which ends its iterators. */
    public static final Part VERSION = reference(".version");

    private final Workspace workspace;
    private final Cells cells;
    private final Memory memory;

    Holdings(Workspace workspace, Cells cells, Memory memory) {
        this.workspace = workspace;
        this.cells = cells;
        this.memory = memory;
    }

    public static Part reference(String suffix) {
        return new Part(suffix, Opaque.ANY.type());
    }

    /** Whether no code but the interpreted can change a container now. */
    public boolean isUndisturbed(Machine machine, Ref container) {
        Slot contents =
                new Member(Container.contents(machine.heap.header(container).type()));
        return cells.rely(machine, container, contents).isEmpty()
                && !(machine.progress.reentry != null && cells.outlasts(machine, container));
    }

    /** Whether a collection or an iterator was made by its model, and is still as that has left it. */
    public boolean isFollowed(Machine machine, Ref container) {
        return machine.heap.get(container, VERSION).isPresent()
                && isUndisturbed(machine, container)
                && get(machine, container, VERSION) instanceof Ref;
    }

    public Value get(Machine machine, Ref container, Slot slot) {
        return memory.read(
                machine, container, slot, machine.heap.header(container).typeOf(slot));
    }

    public Term number(Machine machine, Ref container, Slot slot) {
        return machine.term(get(machine, container, slot));
    }

    public void set(Machine machine, Ref container, Slot slot, Value value) {
        memory.write(machine, container, slot, machine.heap.header(container).typeOf(slot), value);
    }

    /** Sets the size of a collection whose structure changes. */
    public void resize(Machine machine, Ref collection, Term size) {
        set(machine, collection, Part.SIZE, size);
        set(
                machine,
                collection,
                VERSION,
                Memory.allocate(
                        machine, new Header(Program.OBJECT, machine.top().site())));
    }

    /** Notes that a proof rests on one thread's use of a container that is made for several. */
    public void noteUse(Machine machine, Ref container) {
        String type = machine.heap.header(container).type();
        if (type.startsWith("java/util/concurrent/") && cells.outlasts(machine, container)) {
            workspace.notes().concurrent.add(Program.simpleName(type));
        }
    }
}
