package dev.polyinv.check.premise;

/** An obligation could not be shown. The claim behind it may be true or false. */
public class UnmetObligation extends Exception {
    private static final long serialVersionUID = 1;

    public UnmetObligation(String reason) {
        super(reason, null, false, false);
    }

    public static void unless(boolean shown, String reason) throws UnmetObligation {
        if (!shown) {
            throw new UnmetObligation(reason);
        }
    }
}
