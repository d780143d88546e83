package dev.polyinv;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Asks polyinv to prove that no run of a method, or of any calls of a class, comes to a hazard. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.TYPE})
public @interface Safe {
    /**
     * The hazards that are meant, and so aren't ruled out.
     *
     * <ul>
     *   <li>{@code "nonfinite"}: NaN or an infinity from finite operands
     *   <li>{@code "wrap"}: integer wrap-around, or a cast of a value that is out of range
     *   <li>{@code "exception"}: an integer division by zero, or an index outside an array that the code made
     *   <li>{@code "assert"}: a failed {@code assert}
     * </ul>
     */
    String[] allow() default {};

    /** The last step that is covered, as in {@link Invariant#within}. By default there is none. */
    long within() default Long.MAX_VALUE;
}
