package expect;

import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The verdict on one property. Give one for each {@code @Invariant} or {@code @Safe}, in the same order. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.TYPE})
@Repeatable(Expect.List.class)
public @interface Expect {
    Verdict value();

    /** The true bound, or a value that a run is known to reach. A lower proved bound is wrong. */
    double atLeast() default Double.NEGATIVE_INFINITY;

    /** A higher proved bound is too loose. */
    double atMost() default Double.POSITIVE_INFINITY;

    /** Simulation reaches at least this value. */
    double observed() default Double.NEGATIVE_INFINITY;

    /** Text that the reason contains. */
    String reason() default "";

    /** Text that some warning contains. */
    String warning() default "";

    /** Text that some listed assumption contains. */
    String assumption() default "";

    /** The verdict must hold with each of these values of {@code --prover}. */
    String[] provers() default "auto";

    /** Whether to analyse with {@code --arithmetic real}. */
    boolean real() default false;

    /** A slow test runs only with {@code -Dslow}. */
    boolean slow() default false;

    /** Holds repeated {@link Expect} annotations. */
    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.TYPE})
    @interface List {
        Expect[] value();
    }
}
