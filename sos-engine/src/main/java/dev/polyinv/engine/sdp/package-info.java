/**
 * A primal-dual interior-point solver for the semidefinite programs that sampled polynomial identities give: every
 * constraint has rank one, and groups of constraints share only some free unknowns. Takes such a program and a goal,
 * and gives the best iterate and the reason for stopping.
 */
@NullMarked
package dev.polyinv.engine.sdp;

import org.jspecify.annotations.NullMarked;
