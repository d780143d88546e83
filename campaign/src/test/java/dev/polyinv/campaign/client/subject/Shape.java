package dev.polyinv.campaign.client.subject;

import dev.polyinv.campaign.generate.Dice;
import dev.polyinv.campaign.generate.Toolchain;
import java.util.HashSet;
import java.util.Set;

/** All that a subject is apart from its features. */
record Shape(Toolchain toolchain, Host host, Form form, Claim claim) {
    enum Host {
        OBJECT,
        STATIC,
        ENUM
    }

    enum Form {
        STEP,
        RESULT,
        CLASS,
        LOOP,
        ENDLESS_LOOP
    }

    enum Claim {
        HOLDS,
        BOUND,
        BARE
    }

    static Shape draw(Toolchain toolchain, Dice dice) {
        Host host = dice.pick(Host.OBJECT, Host.OBJECT, Host.OBJECT, Host.OBJECT, Host.STATIC, Host.STATIC, Host.ENUM);
        Form form = dice.pick(
                Form.STEP, Form.STEP, Form.RESULT, Form.RESULT, Form.CLASS, Form.CLASS, Form.LOOP, Form.ENDLESS_LOOP);
        Claim claim = dice.pick(Claim.HOLDS, Claim.HOLDS, Claim.HOLDS, Claim.BOUND, Claim.BOUND, Claim.BARE);
        boolean senseless = (form == Form.CLASS && host == Host.STATIC) || (claim == Claim.BARE && form != Form.STEP);
        return senseless ? draw(toolchain, dice) : new Shape(toolchain, host, form, claim);
    }

    boolean isLoop() {
        return form == Form.LOOP || form == Form.ENDLESS_LOOP;
    }

    /** What features may need. A class has room for one {@code extends}, and one {@code toString}. */
    Set<String> traits() {
        Set<String> traits = new HashSet<>(Set.of("extends", "toString"));
        traits.add(host == Host.ENUM ? "enum" : "class");
        traits.add(host == Host.STATIC ? "static" : "instance");
        traits.add(isLoop() ? "loop" : form == Form.CLASS ? "invariant" : "step");
        traits.add(form == Form.ENDLESS_LOOP ? "endless" : form == Form.RESULT ? "result" : "field");
        traits.add(claim == Claim.HOLDS ? "holds" : claim == Claim.BARE ? "bare" : "bound");
        traits.add("java" + toolchain.release());
        return traits;
    }
}
