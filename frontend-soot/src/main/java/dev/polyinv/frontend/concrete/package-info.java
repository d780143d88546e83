/**
 * Evaluates bytecode on concrete values only, the JDK's included, and says where each bad number came from. It needs no
 * Soot and shares no mutable state, so an audit can make millions of calls on each thread. No proof rests on it. Native
 * code ends a run, so nothing that is evaluated reaches a file or a socket.
 */
@NullMarked
package dev.polyinv.frontend.concrete;

import org.jspecify.annotations.NullMarked;
