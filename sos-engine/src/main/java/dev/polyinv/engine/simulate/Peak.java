package dev.polyinv.engine.simulate;

/** A state that a plan reaches after so many steps, and the value of some target there. It never changes. */
final class Peak {
    final double value;
    final InputSchedule plan;
    final long steps;
    final double[] state;

    Peak(double value, InputSchedule plan, long steps, double[] state) {
        this.value = value;
        this.plan = plan;
        this.steps = steps;
        this.state = state;
    }
}
