package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Method;
import java.util.Set;

/**
 * All that a call may run.
 *
 * @param methods those on the classpath, but for static initialisers
 * @param initialisers the static initialisers that these may start
 * @param unlisted the ways in which further methods may be called
 * @param interfaces the functional interfaces of the JDK that are called, whose lambdas aren't listed
 * @param callsAbsentCode whether it may come to the client's own code, which can call whatever is accessible
 * @param reflects whether it may come to code that the JDK finds by reflection, which may be any
 * @param elementStores the opcodes with which the listed methods may write arrays that were there before
 * @param changedTypes the declared types of the collections and atomics that it may have the JDK change
 * @param writes whether it may write anything that was there before
 */
public record Reach(
        Set<Method> methods,
        Set<Method> initialisers,
        Set<Indirectly> unlisted,
        Set<String> interfaces,
        boolean callsAbsentCode,
        boolean reflects,
        Set<Integer> elementStores,
        Set<String> changedTypes,
        boolean writes) {
    /** A way in which a method is called that no instruction shows. */
    public enum Indirectly {
        BY_THE_JDK,
        /** By any virtual call, or by the JVM. */
        OTHERWISE
    }

    /** Whether leaving the call out changes nothing but its result. */
    public boolean isPure() {
        return !writes && !callsAbsentCode && !reflects && unlisted.isEmpty();
    }
}
