package dev.polyinv.check.premise;

/** An obligation could not be shown. The claim behind it may be true or false. */
public class Rejection extends Exception {
    private static final long serialVersionUID = 1;

    public Rejection(String reason) {
        super(reason, null, false, false);
    }

    public static void unless(boolean shown, String reason) throws Rejection {
        if (!shown) {
            throw new Rejection(reason);
        }
    }
}
