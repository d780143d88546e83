package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.jdk.Container;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Null;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.frontend.value.Value.Text;
import java.util.Optional;
import org.objectweb.asm.Opcodes;

/** The JVM's rule for casts, {@code instanceof} and array stores. */
public final class Types {
    private Types() {}

    /** Whether a reference is null or of a type. Empty if its class isn't known well enough. */
    public static Optional<Boolean> fits(Workspace workspace, Machine machine, Value value, String type) {
        Program program = workspace.program();
        if (value instanceof Null) {
            return Optional.of(true);
        } else if (value instanceof Text) {
            return Optional.of(program.isSubtype("java/lang/String", type));
        } else if (value instanceof Ref ref) {
            Header header = machine.heap.header(ref);
            boolean found = program.isSubtype(header.type(), type);
            boolean exact = !header.isOutside()
                    && header.lambda().isEmpty()
                    && program.isComplete(header.type())
                    && !header.container().equals(Optional.of(Container.ITERATOR));
            if (!found
                    && header.origin() instanceof Origin.Singleton
                    && !machine.isConcrete()
                    && !program.has(header.type(), Opcodes.ACC_FINAL)) {
                // The receiver stands for its subclasses too. Those that pass get starts of their own.
                program.subtypes(header.type()).stream()
                        .filter(each -> program.isSubtype(each, type) && !program.has(each, Opcodes.ACC_INTERFACE))
                        .forEach(workspace.precision().receivers::learn);
                exact &= !program.has(type, Opcodes.ACC_INTERFACE);
            }
            return found || exact ? Optional.of(found) : Optional.empty();
        }
        return Optional.empty();
    }

    /** Whether an object has just the class that its header names. The receiver stands for its subclasses too. */
    public static boolean isExact(Program program, Header object) {
        return !object.isOutside()
                && (!(object.origin() instanceof Origin.Singleton)
                        || program.subtypes(object.type()).isEmpty());
    }
}
