package dev.polyinv.frontend.classes;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A class's place in the hierarchy. Names are internal, such as {@code java/lang/Object}; access is the class file's. */
public record ClassHeader(String name, int access, Optional<String> superclass, List<String> interfaces) {
    public ClassHeader {
        interfaces = List.copyOf(interfaces);
    }

    Stream<String> parents() {
        return Stream.concat(superclass.stream(), interfaces.stream());
    }
}
