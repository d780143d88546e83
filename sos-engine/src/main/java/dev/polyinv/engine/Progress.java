package dev.polyinv.engine;

import dev.polyinv.engine.search.Reporter;

/** Hears what the engine is doing, in short phrases such as "sos: degree 6, rate 0.9". Any thread may call it. */
@FunctionalInterface
public interface Progress extends Reporter {
    Progress SILENT = activity -> {};

    @Override
    void report(String activity);
}
