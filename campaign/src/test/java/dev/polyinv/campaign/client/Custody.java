package dev.polyinv.campaign.client;

import com.google.common.collect.Sets;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The objects that the client holds, and which of them the assumptions freeze. The client writes no frozen object, and
 * hands it only to the object whose state it is, since any other taker could write it on the client's behalf.
 */
final class Custody {
    /** More would only thin out the calls that each object gets. */
    private static final int MAX_HELD = 24;

    private record Loan(@Nullable Object keeper, Object argument) {}

    private final Restrictions restrictions;
    private final List<Object> held = new ArrayList<>();
    private final Set<Object> made = Sets.newIdentityHashSet();
    private final Set<Object> touched = Sets.newIdentityHashSet();

    private final List<Loan> loans = new ArrayList<>();
    private final List<Class<?>> initialised = new ArrayList<>();

    Custody(Restrictions restrictions) {
        this.restrictions = restrictions;
    }

    List<Object> held() {
        return held;
    }

    void hold(@Nullable Object value) {
        if (Reach.isMutable(value) && held.size() < MAX_HELD && held.stream().noneMatch(other -> other == value)) {
            held.add(value);
            if (value instanceof Object[] array) {
                for (Object element : array) {
                    hold(element);
                }
            }
        }
    }

    /** Holds what the code under test gave out. */
    void receive(@Nullable Object value) {
        hold(value);
        if (value != null
                && Reach.isUnderTest(value.getClass())
                && !value.getClass().isArray()) {
            initialised(value.getClass());
        }
    }

    /** What the client made itself, it may fill before handing it over. */
    void made(Object value) {
        made.add(value);
    }

    /** Static fields can be looked at from now on, with no initialiser run early. */
    void initialised(Class<?> type) {
        if (!initialised.contains(type)) {
            initialised.add(type);
        }
    }

    void lend(@Nullable Object keeper, String parameter, @Nullable Object argument) {
        if (argument != null && restrictions.freezesArgument(parameter)) {
            loans.add(new Loan(keeper, argument));
        }
    }

    /** The client wrote this, or let other code do so. */
    void touch(@Nullable Object value) {
        if (Reach.isMutable(value) && !made.contains(value)) {
            touched.add(value);
        }
    }

    /** Whether something that the client touched has turned out to be frozen, as a shared default does. */
    boolean touchedFrozen() {
        return !touched.isEmpty() && !Collections.disjoint(touched, frozen());
    }

    Set<Object> frozen() {
        return frozen(false, null);
    }

    /** Leaves out what is frozen for the sake of this receiver, or of the static state. */
    Set<Object> frozenForOthers(@Nullable Object receiver) {
        return frozen(true, receiver);
    }

    private Set<Object> frozen(boolean others, @Nullable Object receiver) {
        Set<Object> frozen = Sets.newIdentityHashSet();
        Set<Object> owners = Sets.newIdentityHashSet();
        held.forEach(object -> owners.addAll(Reach.from(object)));
        for (Class<?> type : initialised) {
            for (Field field : Reach.fields(type)) {
                if (Modifier.isStatic(field.getModifiers())) {
                    Set<Object> reached = Reach.from(Reach.read(field, null));
                    owners.addAll(reached);
                    if (!others && restrictions.freezesReferent(field.getName())) {
                        frozen.addAll(reached);
                    }
                }
            }
        }
        if (others) {
            owners.removeAll(Reach.from(receiver));
        }
        for (Object owner : owners) {
            for (Field field : Reach.fields(owner.getClass())) {
                if (!Modifier.isStatic(field.getModifiers()) && restrictions.freezesReferent(field.getName())) {
                    frozen.addAll(Reach.from(Reach.read(field, owner)));
                }
            }
        }
        loans.stream()
                .filter(loan -> !others || loan.keeper() != receiver)
                .forEach(loan -> frozen.addAll(Reach.from(loan.argument())));
        return frozen;
    }
}
