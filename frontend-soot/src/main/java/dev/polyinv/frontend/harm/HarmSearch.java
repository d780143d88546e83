package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.Witness;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.confirm.RunSearch;
import dev.polyinv.frontend.effects.Summaries;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Searches one class for lasting harm. */
public final class HarmSearch {
    /** The work for one class. */
    public static final long USUAL_WORK = 100_000;

    private HarmSearch() {}

    public static ClassAudit search(Summaries summaries, String className, long work, BooleanSupplier outOfTime) {
        Claim claim = Claim.safe(List.of("assert"));
        Subject subject = new Subject(
                className.replace('/', '.'),
                className,
                Optional.empty(),
                Optional.empty(),
                0,
                List.of(),
                List.of(),
                List.of(claim),
                List.of());
        return new ClassAudit(
                ClassAudit.Coverage.SEARCHED,
                RunSearch.search(summaries, subject, claim, work, Work.until(outOfTime)).witness().stream()
                        .map(witness -> harm(className, witness))
                        .toList(),
                List.of());
    }

    private static Harm harm(String className, Witness witness) {
        Risk risk = witness.breach().risk().orElseThrow();
        Method method = risk.method();
        Harm.Kind kind = switch (risk.hazard()) {
            case NONFINITE -> Harm.Kind.NONFINITE;
            case WRAP -> Harm.Kind.WRAP;
            default -> Harm.Kind.INDEX;
        };
        return new Harm(
                kind,
                className,
                new Subject.Method(method.owner(), method.name(), method.descriptor()),
                Optional.empty(),
                risk.line(),
                "",
                risk.operation(),
                risk.failure(),
                method.owner().replace('/', '.') + "#" + method.label() + ": " + risk.operation(),
                witness.steps().size(),
                witness);
    }
}
