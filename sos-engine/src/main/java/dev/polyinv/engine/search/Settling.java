package dev.polyinv.engine.search;

import com.google.common.collect.Lists;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.Span;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.property.Property;
import java.util.OptionalLong;

/** Reads a settling step off what is known. */
public final class Settling {
    private Settling() {}

    /** The least step from which each span implies the property. Empty if the last span doesn't. */
    public static OptionalLong step(Knowledge known, Property property) {
        OptionalLong step = OptionalLong.empty();
        for (Span span : Lists.reverse(known.timeline().spans(property.horizon()))) {
            if (!implies(known, span, property)) {
                break;
            }
            step = OptionalLong.of(span.first());
        }
        return step;
    }

    public static boolean implies(Knowledge known, Span span, Property property) {
        try {
            for (Property.Site site : property.sites()) {
                Region region = known.at(site.location(), span);
                if (!region.isEmpty()) {
                    Checker.require(known, region, site);
                }
            }
            return true;
        } catch (UnmetObligation open) {
            return false;
        }
    }
}
