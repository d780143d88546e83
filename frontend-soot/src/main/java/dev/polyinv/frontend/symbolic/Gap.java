package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Refusal;

/** Why a value isn't modelled. It becomes a refusal only if the property turns out to depend on that value. */
public record Gap(String construct, int line, String cause, String remedy) {
    static final String CLAMP = "Clamp the value, or move its computation to a method with an @Assume on `result`.";

    public Refusal refusal() {
        return new Refusal(construct, line, cause, remedy);
    }
}
