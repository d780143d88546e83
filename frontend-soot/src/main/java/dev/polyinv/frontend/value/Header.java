package dev.polyinv.frontend.value;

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

    public boolean holdsStatics() {
        return origin instanceof Origin.Singleton singleton && singleton.holdsStatics();
    }
}
