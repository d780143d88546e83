package dev.polyinv.frontend;

import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.value.Clock;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.property.Condition;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Type;

/**
 * A run of the bytecode that breaks a property, with all that it was given.
 *
 * @param loop the method that holds the property's loop, if the property is about one. The first step calls it
 * @param constants the parameters that are the same at every call, in the order in which the first step gives them
 * @param steps the first makes the receiver, and each ends between calls or at a loop head
 * @param running the calls whose bodies have run, although their results were given
 */
public record BytecodeWitness(
        Start start,
        Optional<Method> loop,
        List<Setting> constants,
        List<Step> steps,
        Set<Source> running,
        Breach breach) {
    /** The length of an array from outside that need only hold the elements which are used. */
    public static final int AMPLE = (1 << 24) + 1;

    /** How a caller comes by the receiver. */
    public sealed interface Start {}

    public record NoReceiver() implements Start {}

    /** A constructor makes it. The literals are its arguments, if the code gives it no others. */
    public record Constructed(String type, Method constructor, Optional<List<Number>> literals) implements Start {}

    /** A static field holds it, or leads to it. */
    public record Shared(String name) implements Start {}

    public record Returned(Method factory) implements Start {}

    /**
     * Steps in a row that are given the same.
     *
     * @param call the method whose call from outside starts with each
     * @param room the least length of each array from outside that it writes
     * @param threw whether an exception left that call
     */
    public record Step(Optional<Method> call, List<Given> values, List<Room> room, boolean threw, long repeat) {
        public Step times(long count) {
            return new Step(call, values, room, threw, count);
        }
    }

    /**
     * One input.
     *
     * @param name where a caller puts it, such as {@code in[1]}. A second one of a step ends in {@code #2}
     * @param source where the code gets it, if it is no argument and no part of one
     * @param age for a part of an object, how many calls from outside, or results of its name, have come after that object
     */
    public record Given(String name, Constant value, Optional<Source> source, int age) {
        public String place() {
            return placeOf(name);
        }

        /** A name without the number of its occurrence. */
        public static String placeOf(String name) {
            int mark = name.indexOf('#');
            return mark < 0 ? name : name.substring(0, mark);
        }
    }

    public record Setting(Method method, LocalVariable parameter) {}

    public record Room(String array, int length) {}

    /**
     * A call, or a use of a field.
     *
     * @param number counts those of this name in the method, from 0
     * @param clock the clock that it reads, if it is given only the time that has elapsed
     */
    public record Source(Method within, String member, int number, Type type, Optional<Clock> clock) {}

    /**
     * How the property fails.
     *
     * @param values those of the property's names. Each must be finite, and is a variable of the condition
     * @param head where it fails, if not between calls
     * @param afterCall whether it fails with the arguments and the result of the last call
     */
    public record Breach(
            List<Reading> values, Condition condition, Optional<Head> head, boolean afterCall, Optional<Risk> risk) {
        public Breach(List<Reading> values, Condition condition, Optional<Head> head, boolean afterCall) {
            this(values, condition, head, afterCall, Optional.empty());
        }

        /** The last step comes to a hazard. */
        public static Breach of(Risk risk) {
            return new Breach(List.of(), Condition.TRUE, Optional.empty(), false, Optional.of(risk));
        }
    }

    /**
     * The value of a name, which has a declared type.
     *
     * @param oldOf the name within {@code old}, if this is an old value
     */
    public record Reading(String name, Type type, Constant value, Optional<String> oldOf) {
        public Reading(String name, Type type, Constant value) {
            this(name, type, value, Optional.empty());
        }

        public boolean isOld() {
            return oldOf.isPresent();
        }

        /** The same value, by its name outside {@code old}. */
        public Reading current() {
            return new Reading(oldOf.orElse(name), type, value);
        }
    }

    /**
     * A visit to a loop head.
     *
     * @param loop the loop's number in the method, from 0 in the order of the code
     * @param visit from 1, in the last call from outside
     */
    public record Head(Method method, int loop, List<LocalVariable> scope, long visit) {}

    /** The steps after the first. */
    public long length() {
        return steps.stream().mapToLong(Step::repeat).sum() - 1;
    }
}
