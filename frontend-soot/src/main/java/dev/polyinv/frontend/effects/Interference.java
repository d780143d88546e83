package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.effects.Flows.Access;
import java.util.Optional;

/** An instruction of other code that comes to a cell by a route. */
record Interference(Storage storage, Route route, Access access) {
    String describe() {
        Optional<Field> own = storage.field();
        return own.map(field -> "`" + field + "`")
                .or(() -> route.field().map(field -> "an array behind `" + field + "`"))
                .orElse("an array that it has captured");
    }
}
