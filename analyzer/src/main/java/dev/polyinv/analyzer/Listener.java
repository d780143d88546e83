package dev.polyinv.analyzer;

/** Hears how a run is going. */
public interface Listener {
    Listener SILENT = new Listener() {};

    /** The inputs are read, and this many methods and classes will be analysed. */
    default void started(int methods) {}

    /** What is being done for a method, in a short phrase. Any thread may call this. */
    default void working(String method, String activity) {}

    /** Called in the report's order, on the thread that started the run. */
    default void finished(MethodResult result) {}

    /** An audit has taken this many of its steps. Any thread may call this. */
    default void advanced(int done, int total) {}

    /** An audit has a new finding. They come as they are found, from any thread, and {@link #finished} ranks them. */
    default void found(Audit.Finding finding) {}
}
