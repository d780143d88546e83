package dev.polyinv.check;

/** The certificate doesn't prove the property, which may be true or false. This is the name that library users catch. */
public final class Rejection extends dev.polyinv.check.premise.UnmetObligation {
    private static final long serialVersionUID = 1;

    Rejection(String reason) {
        super(reason);
    }
}
