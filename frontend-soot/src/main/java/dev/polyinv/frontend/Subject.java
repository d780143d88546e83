package dev.polyinv.frontend;

import java.util.List;
import java.util.Optional;

/**
 * A method or a class, with all that is assumed and claimed of it.
 *
 * @param name as reports print it: {@code demo.Running#run(double,double)}, or {@code demo.Filter} for a class
 * @param className the internal name of the class that was selected, which is the receiver's class
 * @param method absent for a class invariant
 * @param file the source file below its source root, such as {@code demo/Running.java}, if the class file names it
 * @param line the first source line, or 0
 * @param constants the parameters of a step method that are the same at every call
 * @param templates further expressions whose ranges the user wants
 */
public record Subject(
        String name,
        String className,
        Optional<Method> method,
        Optional<String> file,
        int line,
        List<String> assumptions,
        List<String> constants,
        List<Claim> claims,
        List<String> templates) {

    /** A method, by the internal name of the class that declares it, which may be a superclass of the receiver's. */
    public record Method(String owner, String name, String descriptor) {}

    public Subject {
        assumptions = List.copyOf(assumptions);
        constants = List.copyOf(constants);
        claims = List.copyOf(claims);
        templates = List.copyOf(templates);
    }
}
