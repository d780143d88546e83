package dev.polyinv.campaign.client.subject;

import java.util.Locale;

/** A kind of wrong proof. Its features are in the text file of its name. */
public enum Kind {
    ORDER,
    INITIALISERS,
    IDENTITY,
    INSTANCES,
    ALIASES,
    CALLBACKS,
    JVM,
    ASSUMPTIONS,
    BARE,
    PLACES,
    RANGES;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
