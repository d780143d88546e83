package dev.polyinv;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * A condition that polyinv takes as true on entry to a method. A condition on {@code result} makes the method an input:
 * each call gives a fresh value that satisfies it. Reports list every assumption that a proof rests on.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.TYPE})
@Repeatable(Assume.List.class)
public @interface Assume {
    /** The condition, such as {@code "-1 <= sample <= 1"}. */
    String value() default "";

    /** Parameters of a step method that are the same at every call. The others are fresh at each call. */
    String[] constant() default {};

    /** Holds repeated {@link Assume} annotations. */
    @Documented
    @Retention(RetentionPolicy.CLASS)
    @Target({ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.TYPE})
    @interface List {
        Assume[] value();
    }
}
