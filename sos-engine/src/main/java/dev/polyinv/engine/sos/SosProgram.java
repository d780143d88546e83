package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.ImmutableDoubleArray;
import java.util.List;

/** Minimise objective·y over free unknowns y, subject to every identity. */
public record SosProgram(ImmutableDoubleArray objective, ImmutableList<Identity> identities) {
    public static SosProgram minimise(double[] objective, List<Identity> identities) {
        return new SosProgram(ImmutableDoubleArray.copyOf(objective), ImmutableList.copyOf(identities));
    }

    /** The length of y. */
    public int unknowns() {
        return objective.length();
    }
}
