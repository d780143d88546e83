package dev.polyinv.frontend.value;

import dev.polyinv.frontend.jdk.Container;
import java.util.Optional;
import org.objectweb.asm.Type;

/**
 * What an object is. All objects with one header are one object to the effects analysis.
 *
 * @param type an internal name, or an array's descriptor. For an object from outside it is only the declared type
 * @param lambda the method behind a lambda
 */
public record Header(String type, Origin origin, Optional<Lambda> lambda) {
    public Header(String type, Origin origin) {
        this(type, origin, Optional.empty());
    }

    public boolean isOutside() {
        return origin instanceof Origin.Outside;
    }

    public boolean isArray() {
        return type.startsWith("[");
    }

    public Type elementType() {
        return Type.getType(type.substring(1));
    }

    /** The declared type of one of its cells that can change. A collection has a peak only of doubles. */
    public Type typeOf(Slot slot) {
        if (slot instanceof Slot.Member member) {
            return member.field().type();
        } else if (slot instanceof Slot.Part part) {
            return part.type();
        }
        return isArray() ? elementType() : Type.DOUBLE_TYPE;
    }

    /** Its kind, if the code has made it, and its contents are followed in place of its fields. */
    public Optional<Container> container() {
        return !(origin instanceof Origin.Site) || lambda.isPresent() ? Optional.empty() : Container.of(type);
    }

    public boolean holdsStatics() {
        return origin instanceof Origin.Singleton singleton && singleton.holdsStatics();
    }
}
