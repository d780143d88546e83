package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Whatever a call does to another object of the class may happen to the receiver too. */
final class Peers {
    private final Program program;
    private final Footprint footprint;
    private final Findings findings;
    private final StateGraph state;
    private final Losses losses;

    Peers(Program program, Footprint footprint, Findings findings, StateGraph state, Losses losses) {
        this.program = program;
        this.footprint = footprint;
        this.findings = findings;
        this.state = state;
        this.losses = losses;
    }

    /** Where a call lets go of a part of another object of the class, the same may have happened to the receiver's. */
    void mirrorEscapes() {
        Set<Header> left = footprint.reachable(
                Stream.concat(footprint.returned.stream(), footprint.handedOut.keySet().stream())
                        .filter(each -> !footprint.peers.contains(each))
                        .toList(),
                storage -> true,
                each -> !state.isPermanentRoot(each) && !footprint.peers.contains(each));
        List<Header> own = footprint.receivers.stream()
                .flatMap(each -> state.behind(each).stream())
                .toList();
        for (Header peer : footprint.peers) {
            for (Header part :
                    peer.isOutside() || findings.exposed.contains(peer) ? state.behind(peer) : Set.<Header>of()) {
                Reason reason = footprint.given.getOrDefault(part, findings.lostObjects.get(part));
                if (!part.equals(peer) && (reason != null || left.contains(part))) {
                    own.stream()
                            .filter(each -> program.isSubtype(each.type(), part.type()))
                            .forEach(each -> losses.hold(
                                    each,
                                    reason != null
                                            ? reason
                                            : Obstacle.SECOND_NAME.at(
                                                    0,
                                                    "a part of the state",
                                                    "another " + Program.simpleName(peer.type()))));
                }
            }
        }
    }

    /** What a call does to another object of the class, the same call on that object may do to the receiver. */
    void mirror(Footprint.Write write, Reason reason) {
        Storage written = write.storage();
        for (Header peer : footprint.peers) {
            if (!peer.equals(write.receiver())
                    && !write.called().contains(peer)
                    && (peer.isOutside() || findings.exposed.contains(peer))
                    && state.behind(peer).contains(written.object())) {
                footprint.receivers.stream()
                        .flatMap(receiver ->
                                peer.equals(written.object()) ? Stream.of(receiver) : state.behind(receiver).stream())
                        .filter(object -> written.field().isPresent()
                                || program.isSubtype(
                                        object.type(), written.object().type()))
                        .forEach(object -> losses.changeBetweenCalls(new Storage(object, written.field()), reason));
            }
        }
    }
}
