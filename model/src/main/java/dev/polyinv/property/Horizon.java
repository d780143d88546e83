package dev.polyinv.property;

/**
 * The steps that a property is about, from {@code after} to {@code within}, both included. Step 0 is the first arrival at
 * the loop head, or the state before the first call.
 *
 * @param within {@link Long#MAX_VALUE} if there is no last step
 */
public record Horizon(long after, long within) {
    public static final Horizon FOREVER = new Horizon(0, Long.MAX_VALUE);

    public boolean ends() {
        return within != Long.MAX_VALUE;
    }

    public boolean contains(long step) {
        return after <= step && step <= within;
    }

    /** As it follows a property in a title, such as {@code " from step 100 on"}. Empty for all steps. */
    public String phrase() {
        if (after == 0) {
            return ends() ? " up to step " + within : "";
        }
        return " from step " + after + (ends() ? " to " + within : " on");
    }
}
