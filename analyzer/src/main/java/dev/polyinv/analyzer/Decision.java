package dev.polyinv.analyzer;

import dev.polyinv.engine.Verdict;
import dev.polyinv.frontend.Extraction.Extracted;
import java.util.List;

/** What the {@link Decider} makes of a system and a property. */
sealed interface Decision {
    /**
     * The engine answered.
     *
     * @param model the one of the claim's systems that the verdict is about
     * @param reused whether it checked a stored certificate, and didn't search
     * @param cutShort whether the timeout had ended a part of the search that found that certificate
     * @param warnings about stored certificates
     */
    record Answered(Extracted model, Verdict verdict, boolean reused, boolean cutShort, List<String> warnings)
            implements Decision {}

    /** No stored certificate proves the property, and no search was wanted. */
    record Uncertified(String reason) implements Decision {}
}
