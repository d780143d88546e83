package dev.polyinv.frontend.reason;

import java.util.List;
import java.util.Locale;

/** Each thing that stops a value or a method from being modelled, with its words. The details fill them in order. */
public enum Obstacle {
    // Code that is absent or isn't interpreted.
    MISSING_CLASS(
            "missing class",
            "%s is missing from the classpath, so its result may be anything, even NaN",
            "Add its jar with --classpath, or state the range that it has, as in @Assume(\"-1 <= %s <= 1\")."),
    MISSING_MAKER(
            "missing class",
            "%s is not modelled, and may depend on `%s`, which is missing from the classpath",
            "Add its jar with --classpath, or compute the value in a method with an @Assume on `result`."),
    ABSENT_BODY(
            "result of an unmodelled call",
            "%s has no code on the classpath, so its result may be anything, even NaN",
            "State the range that it has, as in @Assume(\"-1 <= %s <= 1\")."),
    UNCERTAIN_TARGET(
            "result of an unmodelled call",
            "%s has several implementations, so its result may be anything, even NaN",
            "Call it on an object that the code makes, as a driver does, or assume a range of `%s` that they all keep to."),
    JDK_RESULT(
            "result of an unmodelled call",
            "%s is not modelled, so its result may be anything of its type",
            Remedies.CLAMP),
    UNKNOWN_OBJECT(
            "object from unmodelled code", "%s is read from an object that unmodelled code has made", Remedies.CLAMP),
    UNKNOWN_CONDITION("unmodelled condition", "`%s` is not modelled", Remedies.CLAMP),
    BIT_PATTERN("bit pattern", "%s is not modelled", Remedies.CLAMP),
    SHARED_PART(
            "second name",
            "`%1$s` is at times part of a constant, or of an object that has another name too",
            "Name what is to be bounded, as in @Invariant(bound = \"abs(%1$s)\")."),
    CLONED_HALF_WAY(
            "other instance",
            "the object is cloned in the middle of an update, and the clone starts from there",
            "Clone it first, and then update the clone."),
    DYNAMIC_CONSTANT(
            "dynamic constant", "a method handle or a dynamic constant%s is not modelled", "Call the method directly."),
    MALFORMED("malformed bytecode", "the bytecode of %s can't be read: %s", "Compile the class again."),

    // Who else may write the state.
    GIVEN_AWAY(
            "state passed to unmodelled code",
            "%s is not modelled, and may change an object that it is given",
            "Put its code on the classpath, make its target certain, or pass it a copy."),
    CALLBACK(
            "callback that may write the state",
            "%s may lead to %s, which writes %s",
            "Remove that write, or keep the value in a local across the call."),
    REENTRY(
            "re-entry",
            "%s may call this object again in the middle of an update",
            "Call it before the first use of the state, or after the last."),
    HANDED_OUT(
            "state that is handed out",
            "%s hands out a part of the state, which its caller may then write",
            "Hand out a copy."),
    SECOND_NAME(
            "state with a second name",
            "%s is also within reach by way of %s, where other code may write it",
            "Keep a copy of it, or make that way private."),
    OTHER_WRITER(
            "state written from outside its object",
            "%s writes %s",
            "Make the value final or a copy, or leave that write to a method of the class whose invariant is asked for."),
    OTHER_INSTANCE(
            "state written from outside its object",
            "%s writes %s of another object of the class, and this object may be that one",
            "Write it in a constructor, or in a non-private method of the object itself."),
    UNKNOWN_TARGET(
            "state written from outside its object",
            "%s writes %s of an object that unmodelled code has made, which may be part of the state",
            "Keep that object in a field, or in an array that is used at constant indices."),
    NULL_ENUM(
            "enum that may be null",
            "the class's own code may set `%s` to null",
            "Give the enum a constant for that case."),
    VOLATILE(
            "volatile field",
            "another thread may write the volatile field `%s` while the loop runs",
            "Read it through a method with an @Assume on `result`."),
    ALIASING(
            "aliasing",
            "`%s` may be `%s`, so that a write to it changes what the code reads",
            "If it never is, say so with @Assume(\"%s != %s\")."),
    COLLECTION("state in a collection or shared object", "%s changes from step to step", Remedies.PLAIN_STATE),
    LONG_COLLECTION(
            "state in a collection or shared object",
            "of a %s with more than " + Limits.MODES
                    + " elements only the size is followed, unless they are boxed numbers of one class",
            "Keep the numbers in a collection or an array of their own."),
    CHANGED_ROWS(
            "state in a collection or shared object",
            "the elements of `%s` are changed, and may be read again",
            Remedies.PLAIN_STATE),
    STORED_AWAY(
            "state in a collection or shared object",
            "a reference%s is stored where unmodelled code can reach it",
            Remedies.PLAIN_STATE),

    // Static fields.
    INITIALISER_TOO_LONG(
            "static initialiser",
            "the static initialiser of %s can't be evaluated from constants within " + Limits.INITIALISER_STATEMENTS
                    + " statements, and " + Limits.CONSTANT_TURNS + " turns of one loop",
            "Compute its tables from constants, or pass them to a constructor."),
    INITIALISER_CYCLE(
            "static initialiser",
            "the static initialisers of %s and %s use each other, so their values depend on which runs first",
            "Move the shared values to a third class."),
    INITIALISER_READS(
            "static initialiser",
            "the static initialiser of %s reads `%s`, which other code changes, so its value depends on when it runs",
            "Pass the value to a constructor."),
    INITIALISER_WRITES(
            "static initialiser",
            "the static initialiser of %s writes %s, at a time that isn't known",
            "Set that state in a constructor or a driver."),
    CONSTRUCTOR_READS(
            "static state in a constructor",
            "a constructor reads `%s`, which earlier calls may have changed",
            "Assume a range for the field that it is kept in."),
    STATIC_NOT_CONSTANT(
            "static field from unmodelled code",
            "`%s` depends on code that isn't modelled",
            "Assume the range that it has, or pass its value to a constructor."),

    // Arrays.
    CHANGING_INDEX(
            "large array at a changing index",
            "an array%s is used at a changing index, and its length is not a constant of at most " + Limits.MODES,
            "Use a shorter array, or fix its length with an assumption such as `n == 4`."),
    LARGE_ARRAY(
            "large array",
            "`%s` is in an array whose elements aren't followed one by one, since it is long or its length isn't constant",
            "Name a variable that holds the latest element."),
    CHANGING_RANGE(
            "arraycopy of a changing range",
            "System.arraycopy%s copies a range that isn't constant",
            "Copy the elements in a loop."),
    OVERWRITTEN_BUFFER(
            "buffer read after it is written",
            "an element of `%s` may be read after the code has written it",
            "Keep the earlier value in a local, or write to another array."),
    UNTYPED_ARRAY("array of unknown type", "an array%s is declared as an Object", "Declare it as an array."),
    REPLACED_OUTPUT(
            "output array that is replaced",
            "the property is about the elements behind `%s`, and the code puts another object there",
            "State the property of the values that go into the new array."),
    ELEMENT_IN_A_LOOP(
            "element beside the state",
            "`%s` is written in a loop, and a clause relates it to a value at the end of the call",
            "Give it a clause of its own, which may also name parameters."),

    // Rounding errors.
    UNKNOWN_IN_THE_EXACT_RUN(
            "unmodelled value in a rounding error",
            "the value depends on `%s`, which is not followed exactly, so it may be another in the exact run",
            "Make it an input, with an @Assume on the `result` of a method that gives it, or keep state in fields and index arrays by constants."),
    ROUNDED_CHOICE(
            "input chosen by a rounded value",
            "a test that rounding may flip decides which `%s` is read",
            "Read both before the test, and then choose between the two values."),
    ROUNDED_INDEX(
            "rounded index",
            "rounding may decide which element is read, or whether its index is out of bounds",
            "Clamp the index, in an array of a constant length that the code makes."),
    ERROR_OF_A_QUOTIENT(
            "error of a root or a quotient",
            "the error is asked of an expression that has a root, or a variable in a divisor",
            "Compute it in the code, and ask for the error of that variable."),

    // The subject.
    NO_BODY("no body", "%s is abstract or native", "Select a method that implements it."),
    NEVER_REACHED(
            "never reached", "%s: the code throws or stops first", "If the object must be configured, write a driver."),
    ENDLESS_CALL(
            "endless call",
            "no call ends, so there is no step after the first",
            "Ask this of the method that has the loop, and name one of its local variables or let it be `while (true)`."),
    SEVERAL_LOOPS(
            "steps of several loops",
            "the property holds at several loops, one after another, so it isn't clear whose turns are the steps",
            "Move the other loops into methods of their own."),
    NOTHING_TO_BOUND(
            "nothing to bound",
            "no number that is followed changes from one step to the next, so there is nothing to bound",
            "Name the variables in the property."),

    // Limits. They come last.
    RECURSION(
            "recursion", "calls of %s nest more than " + Limits.CALL_DEPTH + " deep", "Write the recursion as a loop."),
    TOO_MANY_PATHS(
            "too many paths",
            "one step has more than " + Limits.PATHS + " paths",
            "Write clamps with Math.min and Math.max, which add none, or check one channel at a time."),
    TOO_MANY_BRANCHES(
            "too many branches",
            "the system has %s branches, and the limit is " + Limits.BRANCHES,
            "Write clamps with Math.min and Math.max, which add none."),
    TOO_MANY_VARIABLES(
            "too many state variables",
            "the system has %s state variables, and the limit is " + Limits.VARIABLES,
            Remedies.SMALLER),
    TOO_MANY_STATEMENTS("too many statements", "evaluating the code takes more than %s statements", Remedies.SMALLER),
    TOO_MANY_OPERATIONS(
            "too many operations",
            "the code takes more than " + Limits.OPERATIONS + " operations on values that aren't constants",
            Remedies.SMALLER),
    TOO_MANY_OBJECTS(
            "too many objects",
            "the code allocates more than " + Limits.OBJECTS + " objects or " + Limits.CELLS + " cells",
            Remedies.SMALLER),
    GROWING_HEAP(
            "growing heap",
            "the objects of the state refer to each other in more than " + Limits.LOCATIONS + " ways",
            "Keep the state in fields and in arrays of a constant length, not in a structure that grows."),
    OUT_OF_TIME("out of time", "the time ran out while the bytecode was being read", "Raise --timeout.");

    private static final class Remedies {
        /** Math.min and Math.max would let NaN through. */
        static final String CLAMP =
                "Limit the value by a test, as in `v = v >= lo && v <= hi ? v : lo`, or compute it in a method with an @Assume on `result`.";

        static final String PLAIN_STATE = "Keep the state in fields, or in arrays of a constant length.";
        static final String SMALLER = "Check a smaller part of the code, with an @Assume on the `result` of the rest.";
    }

    private final String construct;
    private final String cause;
    private final String remedy;

    Obstacle(String construct, String cause, String remedy) {
        this.construct = construct;
        this.cause = cause;
        this.remedy = remedy;
    }

    /** A short phrase, the same for every case of its kind, by which {@code scan} counts. */
    public String construct() {
        return construct;
    }

    public boolean isLimit() {
        return compareTo(RECURSION) >= 0 || this == INITIALISER_TOO_LONG;
    }

    /** The line is a source line, or 0. */
    public Reason at(int line, Object... details) {
        return new Reason(this, line, List.of(details));
    }

    String describe(int line, List<Object> details) {
        String words = cause + (line > 0 ? " (line " + line + ")" : "") + ". " + remedy;
        return String.format(Locale.ROOT, words, details.toArray());
    }
}
