package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.FieldUses;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.SideEffects;

/** The parts of the interpreter for one claim. They call each other, so each finds the others here. */
public final class Context {
    final Program program;
    final FieldUses uses;
    final SideEffects sideEffects;
    final Environment environment;
    final Budget budget;
    final Terms terms = new Terms();
    final Lessons lessons = new Lessons();
    final Statics statics = new Statics(this);
    final Memory memory = new Memory(this);
    final Aliases aliases = new Aliases(this);
    final Callers callers = new Callers(this);
    final Elements elements = new Elements(this);
    final Supplies supplies = new Supplies(this);
    final Exceptions exceptions = new Exceptions(this);
    final Numbers numbers = new Numbers(this);
    final Conditions conditions = new Conditions(this);
    final Calls calls = new Calls(this);
    final Interpreter interpreter = new Interpreter(this);
    Notes notes = new Notes();

    public Context(Program program, FieldUses uses, Environment environment, Budget budget) {
        this.budget = budget;
        this.program = program;
        this.uses = uses;
        sideEffects = new SideEffects(program, uses);
        this.environment = environment;
    }

    /** Starts a pass: a machine with no objects and no frames, and fresh notes. */
    public Machine start() {
        notes = new Notes();
        return new Machine(new Heap(statics.heap), new Path(terms), new Exposure(0, false));
    }

    public Program program() {
        return program;
    }

    public Terms terms() {
        return terms;
    }

    public Lessons lessons() {
        return lessons;
    }

    public Notes notes() {
        return notes;
    }

    public Statics statics() {
        return statics;
    }

    public Memory memory() {
        return memory;
    }

    public Elements elements() {
        return elements;
    }

    public Callers callers() {
        return callers;
    }

    public Supplies supplies() {
        return supplies;
    }

    public Interpreter interpreter() {
        return interpreter;
    }
}
