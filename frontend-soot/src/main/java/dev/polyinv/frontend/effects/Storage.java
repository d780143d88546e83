package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.jdk.Container;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Slot;
import java.util.Optional;
import org.objectweb.asm.Opcodes;

/** One field of all objects with a header or, with no field, all their elements. */
public record Storage(Header object, Optional<Field> field) {
    public static Storage of(Header object, Slot slot) {
        if (slot instanceof Slot.Member member) {
            return new Storage(object, Optional.of(member.field()));
        }
        return slot.isFinal() || object.isArray() ? new Storage(object, Optional.empty()) : contentsOf(object);
    }

    /** All that a container holds. */
    static Storage contentsOf(Header object) {
        return new Storage(object, object.container().map(kind -> Container.contents(object.type())));
    }

    boolean isMutable() {
        return field.map(each -> !each.isFinal()).orElseGet(object::isArray);
    }

    public boolean isVolatile() {
        return field.filter(each -> each.has(Opcodes.ACC_VOLATILE)).isPresent();
    }
}
