package dev.polyinv.frontend.annotation;

import dev.polyinv.language.Name;
import java.util.List;
import java.util.Optional;

/** What names mean at one point of a program. */
public interface Scope {
    /** Empty if the name is unknown here. */
    Optional<Binding> lookup(Name name);

    /** The names to offer to a user who wrote an unknown one. */
    List<String> names();
}
