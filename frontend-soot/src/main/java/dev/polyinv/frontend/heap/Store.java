package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.machine.Workspace;

/** The parts of this package for one claim, each built on those before it. */
public record Store(
        Exceptions exceptions,
        Statics statics,
        Supplies supplies,
        Cells cells,
        Callers callers,
        Aliases aliases,
        Memory memory,
        Elements elements,
        Holdings holdings,
        Sequences sequences) {
    public static Store of(Workspace workspace, Statics.Runner initialisers) {
        Exceptions exceptions = new Exceptions(workspace);
        Statics statics = new Statics(workspace, initialisers);
        Supplies supplies = new Supplies(workspace, statics);
        Cells cells = new Cells(workspace, statics, supplies, exceptions);
        Callers callers = new Callers(workspace, statics);
        Aliases aliases = new Aliases(workspace, statics, cells, callers);
        Memory memory = new Memory(workspace, statics, exceptions, cells, aliases);
        Buffers buffers = new Buffers(workspace, exceptions, supplies, aliases);
        Elements elements = new Elements(workspace, exceptions, cells, aliases, memory, buffers);
        Holdings holdings = new Holdings(workspace, cells, memory);
        return new Store(
                exceptions,
                statics,
                supplies,
                cells,
                callers,
                aliases,
                memory,
                elements,
                holdings,
                new Sequences(workspace, memory, elements, holdings));
    }
}
