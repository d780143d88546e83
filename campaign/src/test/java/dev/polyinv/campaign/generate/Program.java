package dev.polyinv.campaign.generate;

import java.util.List;

/**
 * A generated class, and how to run it. Its source has one statement or brace on each line. A comment that starts and
 * ends with {@code ?} holds a probe, which is code only in the program's {@linkplain #twin twin}.
 *
 * @param fields the fields that a run sets after construction, since an assumption replaces their values
 * @param calls the one loop method, the one step method, or the methods of a class invariant
 * @param watched what is compared, as an annotation names it. {@code result} comes last, if at all
 * @param stepsPerProbe the most steps that the extracted system may need from one observation to the next
 */
public record Program(
        long seed,
        Form form,
        Temper temper,
        String source,
        Call constructor,
        List<Parameter> fields,
        List<Call> calls,
        List<String> watched,
        int stepsPerProbe) {

    /** The name of the nested subclass that some programs have. */
    public static final String SUBCLASS = "Variant";

    public enum Form {
        LOOP,
        STEP,
        CLASS
    }

    public record Call(String method, List<Parameter> parameters) {}

    /** The range is that of each element, for an array. */
    public record Parameter(String type, String name, double lo, double hi) {}

    public static String className(long seed) {
        return "P" + seed;
    }

    public String className() {
        return className(seed);
    }

    public Toolchain toolchain() {
        return Toolchain.forSeed(seed);
    }

    public String selector() {
        return "gen." + className()
                + (form == Form.CLASS ? "" : "#" + calls.get(0).method());
    }

    /** The same class with a probe at each loop head, since a loop's locals can't be read from outside, and with inputs that are recorded. */
    public String twin() {
        return source.replace("/*?", "")
                .replace("?*/", "")
                .replace("Math.random()", "Env.random()")
                .replace("Tables.RANDOM.", "Env.")
                .replace("Tables.running", "Env.running()")
                .replace(className(), className() + "Twin");
    }

    public Program withSource(String other) {
        return new Program(seed, form, temper, other, constructor, fields, calls, watched, stepsPerProbe);
    }
}
