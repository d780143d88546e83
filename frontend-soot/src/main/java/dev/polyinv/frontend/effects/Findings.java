package dev.polyinv.frontend.effects;

import com.google.common.collect.Table;
import com.google.common.collect.Tables;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** What the effects analysis has found so far. It only ever grows, so that passes come to an end. */
final class Findings {
    /** Objects none of whose mutable cells is followed. */
    final Map<Header, Reason> lostObjects = new LinkedHashMap<>();

    /** Cells that may be written at any time. */
    final Map<Storage, Reason> lost = new LinkedHashMap<>();

    /** Numbers that other code may write between any two calls. */
    final Map<Storage, Reason> betweenCalls = new LinkedHashMap<>();

    /** For each opaque call, the cells that it may write. */
    final Table<OpaqueCall, Storage, Reason> clobbered =
            Tables.newCustomTable(new LinkedHashMap<>(), LinkedHashMap::new);

    /** Cells that calls before that of a loop method may have written. */
    final Set<Storage> changedBefore = new HashSet<>();

    /** Volatile fields that another thread may write. */
    final Set<Storage> racy = new HashSet<>();

    /** Objects that a caller may pass in. */
    final Set<Header> withinReach = new HashSet<>();

    /** Cells that anything may write, once their objects are made. No pass depends on these. */
    final Set<Storage> written = new HashSet<>();

    /** Objects that other code can come to. No pass depends on these. */
    final Set<Header> exposed = new HashSet<>();

    final Set<Proviso> provisos = new LinkedHashSet<>();

    /** Grows with each finding that the interpreter acts on. */
    int size() {
        return lostObjects.size()
                + lost.size()
                + betweenCalls.size()
                + clobbered.size()
                + changedBefore.size()
                + racy.size()
                + withinReach.size();
    }
}
