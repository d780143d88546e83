package dev.polyinv.engine;

/** Hears what the engine is doing, in short phrases such as "sos: degree 6, rate 0.9". Any thread may call it. */
@FunctionalInterface
public interface Progress {
    Progress SILENT = activity -> {};

    void report(String activity);
}
