package dev.polyinv.frontend.code;

import java.util.List;
import org.objectweb.asm.Type;

/**
 * A parameter or a local.
 *
 * @param names all that it answers to, the best first: its source name, {@code arg0}, {@code local3}
 */
public record LocalVariable(List<String> names, int slot, Type type) {
    public LocalVariable {
        names = List.copyOf(names);
    }

    public String name() {
        return names.get(0);
    }
}
