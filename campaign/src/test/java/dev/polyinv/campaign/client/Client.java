package dev.polyinv.campaign.client;

import dev.polyinv.campaign.generate.Dice;
import java.util.List;
import java.util.Optional;

/** Tries to break a promise, in several runs. */
public final class Client {
    private static final int ACTIONS = 30;

    /**
     * What the runs did.
     *
     * @param calls of the methods that the property is about
     * @param comparisons of a reached value with a clause or a range
     * @param breach what is false, and the run that shows it
     */
    public record Audit(int calls, int comparisons, Optional<String> breach) {
        public boolean exercised() {
            return breach.isPresent() || (calls > 0 && comparisons > 0);
        }
    }

    private Client() {}

    /** The code must itself keep any assumption on what its calls return. */
    public static Audit audit(Classes classes, Target target, Promise promise, long seed, int runs) {
        Restrictions restrictions = new Restrictions(promise.assumptions());
        Judge judge = new Judge(target, promise);
        Dice dice = new Dice(seed);
        int calls = 0;
        for (int k = 0; k < runs; k++) {
            Run run;
            try {
                run = new Run(classes, target, restrictions, judge, dice);
            } catch (ClassNotFoundException | LinkageError e) {
                // A library's optional dependency is missing. The audit counts as not exercised.
                break;
            }
            run.play(ACTIONS);
            calls += run.ownCalls();
            if (judge.breach().isPresent()) {
                String story = judge.breach().get() + ", after\n    " + String.join("\n    ", run.transcript());
                return new Audit(calls, judge.comparisons(), Optional.of(story));
            }
        }
        return new Audit(calls, judge.comparisons(), Optional.empty());
    }

    /** Whether a report assumes something of a call's result, which no caller can see to. */
    public static boolean restsOnCalls(List<String> assumptions) {
        return assumptions.stream()
                .anyMatch(text -> !text.endsWith(".") && Conditions.isOnCall(text.replaceAll(" \\(on .*", "")));
    }
}
