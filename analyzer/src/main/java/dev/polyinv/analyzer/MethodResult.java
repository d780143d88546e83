package dev.polyinv.analyzer;

import java.util.List;
import java.util.Optional;

/**
 * The properties of one method or class, in source order.
 *
 * @param name such as {@code demo.Running#run(double,double)}, or {@code demo.Filter} for a class
 * @param file the source file below its source root, such as {@code demo/Running.java}, if the class file names it
 * @param line the first source line, or 0
 */
public record MethodResult(String name, Optional<String> file, int line, List<PropertyResult> properties) {
    public MethodResult {
        properties = List.copyOf(properties);
    }
}
