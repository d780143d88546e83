package dev.polyinv.frontend.code;

/** The code is outside what can be modelled. The message gives the cause and the remedy. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String construct;
    private final int line;

    /** The construct is a short phrase, the same for every case of its kind. */
    public Refusal(String construct, int line, String cause, String remedy) {
        super(cause + (line > 0 ? " (line " + line + ")" : "") + ". " + remedy, null, false, false);
        this.construct = construct;
        this.line = line;
    }

    public String construct() {
        return construct;
    }

    public int line() {
        return line;
    }
}
