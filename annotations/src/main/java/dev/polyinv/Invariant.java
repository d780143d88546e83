package dev.polyinv;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * A property for polyinv to prove, at a method's loop head, around each call of a step method, or of a class's fields.
 *
 * <p>Give at most one of {@link #value}, {@link #bound}, {@link #avoid}, {@link #settles} and {@link #error}. With none, the property is that every state
 * variable is bounded, and the report gives the ranges.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.TYPE})
@Repeatable(Invariant.List.class)
public @interface Invariant {
    /** A condition that always holds, such as {@code "x*x + y*y <= 2.1"}. */
    String value() default "";

    /** An expression whose least upper bound is wanted, such as {@code "abs(y)"}. */
    String bound() default "";

    /** A region that is never entered, such as {@code "(x - 2)^2 + y^2 <= 0.25"}. */
    String avoid() default "";

    /** A condition that holds from some step on, such as {@code "abs(y - target) <= 0.02"}. The least such step is wanted. */
    String settles() default "";

    /** An expression whose largest distance from its value under exact arithmetic is wanted, such as {@code "y"}. */
    String error() default "";

    /** The first step that the property is about. Step 0 is the first arrival at the loop head, or the state before the first call. */
    long after() default 0;

    /** The last step that the property is about. By default there is none. */
    long within() default Long.MAX_VALUE;

    /** The degree of the polynomial invariant. With 0 the analyzer raises it until it has an answer. */
    int degree() default 0;

    /** Holds repeated {@link Invariant} annotations. */
    @Documented
    @Retention(RetentionPolicy.CLASS)
    @Target({ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.TYPE})
    @interface List {
        Invariant[] value();
    }
}
