package dev.polyinv.campaign.client;

/** An expression has no value here, so it neither admits a call nor refutes a proof. */
final class Unreadable extends Exception {
    private static final long serialVersionUID = 1;

    Unreadable(String what) {
        super(what, null, false, false);
    }
}
