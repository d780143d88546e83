package dev.polyinv.frontend.reason;

import java.util.List;

/** Where an unknown value comes from. It becomes a refusal only if the property turns out to depend on that value. */
public record Reason(Obstacle obstacle, int line, List<Object> details) {
    /** The cause, its line and the remedy. */
    public String text() {
        return obstacle.describe(line, details);
    }

    public Refusal refusal() {
        return new Refusal(this);
    }
}
