package dev.polyinv.frontend.concrete;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.BALOAD;
import static org.objectweb.asm.Opcodes.BASTORE;
import static org.objectweb.asm.Opcodes.CALOAD;
import static org.objectweb.asm.Opcodes.CASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.D2F;
import static org.objectweb.asm.Opcodes.D2I;
import static org.objectweb.asm.Opcodes.D2L;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DCMPL;
import static org.objectweb.asm.Opcodes.DDIV;
import static org.objectweb.asm.Opcodes.DLOAD;
import static org.objectweb.asm.Opcodes.DMUL;
import static org.objectweb.asm.Opcodes.DNEG;
import static org.objectweb.asm.Opcodes.DREM;
import static org.objectweb.asm.Opcodes.DRETURN;
import static org.objectweb.asm.Opcodes.DSTORE;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.DUP_X1;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.F2D;
import static org.objectweb.asm.Opcodes.F2I;
import static org.objectweb.asm.Opcodes.F2L;
import static org.objectweb.asm.Opcodes.FADD;
import static org.objectweb.asm.Opcodes.FALOAD;
import static org.objectweb.asm.Opcodes.FASTORE;
import static org.objectweb.asm.Opcodes.FCMPG;
import static org.objectweb.asm.Opcodes.FCMPL;
import static org.objectweb.asm.Opcodes.FDIV;
import static org.objectweb.asm.Opcodes.FLOAD;
import static org.objectweb.asm.Opcodes.FMUL;
import static org.objectweb.asm.Opcodes.FNEG;
import static org.objectweb.asm.Opcodes.FREM;
import static org.objectweb.asm.Opcodes.FRETURN;
import static org.objectweb.asm.Opcodes.FSTORE;
import static org.objectweb.asm.Opcodes.FSUB;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.I2B;
import static org.objectweb.asm.Opcodes.I2C;
import static org.objectweb.asm.Opcodes.I2D;
import static org.objectweb.asm.Opcodes.I2F;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.IF_ACMPNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPGT;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.IREM;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;
import static org.objectweb.asm.Opcodes.L2D;
import static org.objectweb.asm.Opcodes.L2F;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LDC;
import static org.objectweb.asm.Opcodes.LDIV;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LMUL;
import static org.objectweb.asm.Opcodes.LNEG;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.LREM;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.LSHL;
import static org.objectweb.asm.Opcodes.LSHR;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.LUSHR;
import static org.objectweb.asm.Opcodes.LXOR;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;
import static org.objectweb.asm.Opcodes.SWAP;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.concrete.Linker.FieldLink;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * One thread's virtual machine. A slot of the stack has the two halves of a {@link Datum}; a {@code long} or a
 * {@code double} takes two slots, and is in the first. Work is counted in instructions.
 */
public final class Evaluator {
    private static final int STACK_SLOTS = 1 << 13;
    private static final int MAX_DEPTH = 120;

    /** Four seconds of sound at 48 kHz, and then some. */
    private static final int MAX_ARRAY = 1 << 18;

    /** Making or copying this many cells costs as much as an instruction. */
    static final int CELLS_PER_INSTRUCTION = 4;

    private static final int INTRINSIC_WORK = 5;
    private static final int EXCEPTION_WORK = 100;

    public final Linker linker;
    private final long[] bits = new long[STACK_SLOTS];
    private final @Nullable Object[] refs = new Object[STACK_SLOTS];
    private final TaintedArithmetic arithmetic = new TaintedArithmetic(this, bits, refs);
    final StaticState statics = new StaticState(this);

    Observations seen = new Observations();
    Surroundings surroundings = new Surroundings(0, 0);

    /** The latest call that code outside the JDK has made. */
    private @Nullable DecodedInstruction caller;

    /** Whether the calls from outside now make an argument, whose arrays are then the caller's. */
    public boolean buildsArgument;

    private int top;
    private int depth;
    private long objects;
    private long objectsBeforeCall;
    long spent;
    long limit;

    public Evaluator(Linker linker) {
        this.linker = linker;
    }

    /** Starts a run. Static fields stay as they are. */
    public void begin(Surroundings outside, Observations observations, long work) {
        surroundings = outside;
        buildsArgument = false;
        seen = observations;
        allow(work);
    }

    /** Lets the run do this much work from now. */
    public void allow(long work) {
        limit = spent + work;
    }

    public long spent() {
        return spent;
    }

    public void charge(long work) {
        spent += work;
        if (spent > limit) {
            throw new Abandoned("out of work");
        }
    }

    /** A call from outside. A constructor gets no receiver, and gives the object. */
    public Datum enter(Method method, List<Datum> arguments) {
        top = 0;
        depth = 0;
        caller = null;
        objectsBeforeCall = objects;
        LinkedMethod linked = linker.method(method);
        try {
            if (!method.isConstructor()) {
                Datum result = call(linked, !method.isStatic(), arguments);
                seen.use(result.ref());
                return result;
            }
            Datum made = Datum.of(allocate(linked.owner));
            call(
                    linked,
                    false,
                    Stream.concat(Stream.of(made), arguments.stream()).toList());
            return made;
        } catch (ClassCastException | IndexOutOfBoundsException e) {
            // Bytecode isn't verified for types, and the JDK may treat a stand-in as the real thing.
            throw new Abandoned("a value of another type than the code expects: " + e);
        }
    }

    public Datum read(Field field) {
        FieldLink link = linker.field(field);
        return statics.holding(link).get(link.cell());
    }

    /** The static fields of a class, which are made afresh if that is cheap. */
    public Instance renewStatics(LinkedClass type) {
        return statics.renew(type);
    }

    public Instance arrayOf(Type type, List<Datum> elements) {
        Instance array = array(linker.type(type.getDescriptor()), elements.size());
        for (int k = 0; k < elements.size(); k++) {
            array.set(k, elements.get(k));
        }
        return array;
    }

    Instance allocate(LinkedClass type) {
        if (!type.isJdk) {
            statics.initialise(type);
        }
        return blank(type, type.fields.size());
    }

    Instance blank(LinkedClass type, int cells) {
        charge(cells / CELLS_PER_INSTRUCTION);
        return new Instance(type, cells, ++objects);
    }

    Instance array(LinkedClass type, long length) {
        if (length < 0) {
            throw raise("java/lang/NegativeArraySizeException");
        } else if (length > MAX_ARRAY) {
            throw new Abandoned("a huge array");
        }
        Instance array = blank(type, (int) length);
        array.isForeign = buildsArgument;
        return array;
    }

    Raised raise(String type) {
        return new Raised(allocate(linker.type(type)), null);
    }

    /** What the JDK does is put down to the call that led there. */
    DecodedInstruction site(DecodedInstruction at) {
        return at.method.owner.isJdk && caller != null ? caller : at;
    }

    DecodedInstruction caller() {
        if (caller == null) {
            throw new Abandoned("a call from the JDK alone");
        }
        return caller;
    }

    LinkedClass typeOf(@Nullable Object object) {
        if (object instanceof Instance instance) {
            return instance.type;
        } else if (object instanceof Closure closure) {
            return closure.type();
        } else if (object instanceof StandIn standIn) {
            return standIn.type();
        } else if (object instanceof AtomicIntrinsics.CellHandle handle) {
            return handle.type();
        } else if (object == null) {
            throw raise("java/lang/NullPointerException");
        }
        return linker.type(
                object instanceof LinkedClass
                        ? "java/lang/Class"
                        : object instanceof String ? "java/lang/String" : Program.OBJECT);
    }

    @CanIgnoreReturnValue
    Datum call(LinkedMethod method, boolean isVirtual, List<Datum> arguments) {
        int base = top;
        int slot = base;
        for (int k = 0; k < arguments.size(); k++) {
            put(slot, arguments.get(k).bits(), arguments.get(k).ref());
            slot += method.arguments[k].getSize();
        }
        try {
            invoke(method, isVirtual, base);
        } finally {
            top = base;
        }
        return method.resultSlots == 0 ? Datum.ZERO : new Datum(bits[base], refs[base]);
    }

    /** The arguments start at {@code base}, where the result is left. */
    private void invoke(LinkedMethod declared, boolean isVirtual, int base) {
        LinkedMethod method = declared;
        Intrinsic intrinsic = declared.intrinsic;
        if (isVirtual) {
            Object receiver = refs[base];
            method = linker.override(typeOf(receiver), declared);
            intrinsic = method.intrinsic;
            if (method.code.length == 0
                    && receiver instanceof Closure closure
                    && closure.name().equals(declared.method.name())) {
                intrinsic = (self, arguments) -> closure.call(self, declared, arguments);
            } else if (method.code.length == 0 && intrinsic == null && receiver instanceof StandIn standIn) {
                intrinsic = (self, arguments) -> Intrinsics.answer(self, standIn);
            }
        } else if (!method.owner.isJdk && intrinsic == null && method.method.isStatic()) {
            top = base + method.argumentSlots;
            statics.initialise(method.owner);
        }
        if (depth > MAX_DEPTH || base + method.slots + 2 >= STACK_SLOTS) {
            throw new Abandoned("a deep recursion");
        }
        depth++;
        try {
            if (intrinsic != null) {
                apply(intrinsic, method, base);
            } else if (method.code.length == 0) {
                throw new Abandoned("no code: " + method.method);
            } else {
                run(method, base);
            }
        } finally {
            depth--;
        }
    }

    private void apply(Intrinsic intrinsic, LinkedMethod method, int base) {
        Datum[] arguments = new Datum[method.arguments.length];
        top = base;
        for (int k = 0; k < arguments.length; k++) {
            arguments[k] = new Datum(bits[top], refs[top]);
            top += method.arguments[k].getSize();
        }
        spent += INTRINSIC_WORK;
        Datum result = intrinsic.apply(this, arguments);
        put(base, result.bits(), result.ref());
    }

    private void run(LinkedMethod method, int base) {
        DecodedInstruction[] code = method.code;
        int floor = base + method.locals;
        int ceiling = base + method.slots;
        int sp = floor;
        int pc = 0;
        while (true) {
            DecodedInstruction at = code[pc++];
            int opcode = at.opcode;
            charge(1);
            try {
                switch (opcode) {
                    case NOP -> {}
                    case ACONST_NULL -> put(sp++, 0, null);
                    case LDC -> {
                        put(sp, at.bits, at.operand == 0 ? linker.link(at) : null);
                        sp += Math.max(1, at.operand);
                    }
                    case ILOAD, FLOAD, ALOAD -> copy(base + at.operand, sp++);
                    case LLOAD, DLOAD -> {
                        copy(base + at.operand, sp);
                        sp += 2;
                    }
                    case ISTORE, FSTORE, ASTORE -> copy(--sp, base + at.operand);
                    case LSTORE, DSTORE -> {
                        sp -= 2;
                        copy(sp, base + at.operand);
                    }
                    case IINC -> {
                        put(ceiling, at.bits, null);
                        arithmetic.whole(at, IADD, false, base + at.operand, ceiling);
                    }
                    case IALOAD, FALOAD, AALOAD, BALOAD, CALOAD, SALOAD, LALOAD, DALOAD -> {
                        Instance array = indexed(at, sp - 2);
                        int index = (int) bits[sp - 1];
                        put(sp - 2, array.bits[index], array.refs[index]);
                        sp -= opcode == LALOAD || opcode == DALOAD ? 0 : 1;
                    }
                    case IASTORE, FASTORE, AASTORE, BASTORE, CASTORE, SASTORE, LASTORE, DASTORE -> {
                        sp -= opcode == LASTORE || opcode == DASTORE ? 4 : 3;
                        write(at, indexed(at, sp), (int) bits[sp + 1], bits[sp + 2], refs[sp + 2]);
                    }
                    case POP, MONITORENTER, MONITOREXIT -> sp--;
                    case POP2 -> sp -= 2;
                    case DUP -> {
                        copy(sp - 1, sp);
                        sp++;
                    }
                    case DUP_X1, DUP_X2 -> sp = duplicate(sp, 1, opcode - DUP);
                    case DUP2, DUP2_X1, DUP2_X2 -> sp = duplicate(sp, 2, opcode - DUP2);
                    case SWAP -> sp = duplicate(sp, 1, 1) - 1;
                    case IADD, ISUB, IMUL, IDIV, IREM, ISHL, ISHR, IUSHR, IAND, IOR, IXOR -> {
                        sp--;
                        arithmetic.whole(at, opcode, false, sp - 1, sp);
                    }
                    case LADD, LSUB, LMUL, LDIV, LREM, LAND, LOR, LXOR, LSHL, LSHR, LUSHR -> {
                        sp -= opcode >= LSHL && opcode <= LUSHR ? 1 : 2;
                        arithmetic.whole(at, opcode - 1, true, sp - 2, sp);
                    }
                    case FADD, FSUB, FMUL, FDIV, FREM -> {
                        sp--;
                        arithmetic.real(at, opcode - 2, false, sp - 1, sp);
                    }
                    case DADD, DSUB, DMUL, DDIV, DREM -> {
                        sp -= 2;
                        arithmetic.real(at, opcode - 3, true, sp - 2, sp);
                    }
                    case INEG, FNEG -> arithmetic.negate(opcode, sp - 1);
                    case LNEG, DNEG -> arithmetic.negate(opcode, sp - 2);
                    case I2F, F2I, I2B, I2C, I2S -> arithmetic.convert(at, sp - 1);
                    case I2L, I2D, F2L, F2D -> arithmetic.convert(at, sp++ - 1);
                    case L2I, L2F, D2I, D2F -> arithmetic.convert(at, --sp - 1);
                    case L2D, D2L -> arithmetic.convert(at, sp - 2);
                    case LCMP -> {
                        sp -= 3;
                        put(sp - 1, arithmetic.compare(bits[sp - 1], bits[sp + 1], refs[sp - 1], refs[sp + 1]), null);
                    }
                    case FCMPL, FCMPG, DCMPL, DCMPG -> {
                        int size = opcode >= DCMPL ? 2 : 1;
                        sp -= 2 * size;
                        put(
                                sp,
                                arithmetic.compareReals(sp, sp + size, opcode == FCMPL || opcode == DCMPL ? -1 : 1),
                                null);
                        sp++;
                    }
                    case IFEQ, IFNE, IFLT, IFGE, IFGT, IFLE -> {
                        sp--;
                        pc = holds(opcode, arithmetic.compare(bits[sp], 0, refs[sp], null)) ? at.operand : pc;
                    }
                    case IF_ICMPEQ, IF_ICMPNE, IF_ICMPLT, IF_ICMPGE, IF_ICMPGT, IF_ICMPLE -> {
                        sp -= 2;
                        int sign = arithmetic.compare(bits[sp], bits[sp + 1], refs[sp], refs[sp + 1]);
                        pc = holds(opcode - IF_ICMPEQ + IFEQ, sign) ? at.operand : pc;
                    }
                    case IF_ACMPEQ, IF_ACMPNE -> {
                        sp -= 2;
                        pc = (refs[sp] == refs[sp + 1]) == (opcode == IF_ACMPEQ) ? at.operand : pc;
                    }
                    case IFNULL, IFNONNULL -> pc = (refs[--sp] == null) == (opcode == IFNULL) ? at.operand : pc;
                    case GOTO -> pc = at.operand;
                    case LOOKUPSWITCH ->
                        pc = ((Map<?, ?>) linker.link(at)).get((int) bits[--sp]) instanceof Integer target
                                ? target
                                : at.operand;
                    case IRETURN, FRETURN, ARETURN, LRETURN, DRETURN -> {
                        copy(sp - method.resultSlots, base);
                        return;
                    }
                    case RETURN -> {
                        return;
                    }
                    case GETFIELD -> {
                        FieldLink field = (FieldLink) linker.link(at);
                        Instance object = instance(--sp);
                        load(object, field, sp);
                        sp += field.size();
                    }
                    case PUTFIELD -> {
                        FieldLink field = (FieldLink) linker.link(at);
                        sp -= field.size() + 1;
                        write(at, instance(sp), field.cell(), bits[sp + 1], refs[sp + 1]);
                    }
                    case INVOKEVIRTUAL, INVOKESPECIAL, INVOKESTATIC, INVOKEINTERFACE, INVOKEDYNAMIC -> {
                        LinkedMethod callee = (LinkedMethod) linker.link(at);
                        caller = site(at);
                        sp -= callee.argumentSlots;
                        invoke(callee, opcode == INVOKEVIRTUAL || opcode == INVOKEINTERFACE, sp);
                        sp += callee.resultSlots;
                    }
                    default -> sp = rare(at, sp);
                }
            } catch (Raised raised) {
                pc = handler(method, pc - 1, raised);
                sp = floor;
                put(sp++, 0, raised.exception);
            }
        }
    }

    /** The instructions that are kept out of the loop, so that it stays small enough to compile. Gives the new stack pointer. */
    private int rare(DecodedInstruction at, int sp) {
        top = sp;
        switch (at.opcode) {
            case GETSTATIC -> {
                FieldLink field = (FieldLink) linker.link(at);
                load(statics.holding(field), field, sp);
                return sp + field.size();
            }
            case PUTSTATIC -> {
                FieldLink field = (FieldLink) linker.link(at);
                int value = sp - field.size();
                write(at, statics.toWrite(field), field.cell(), bits[value], refs[value]);
                return value;
            }
            case NEW -> {
                put(sp, 0, allocate((LinkedClass) linker.link(at)));
                return sp + 1;
            }
            case NEWARRAY, ANEWARRAY, MULTIANEWARRAY -> {
                int first = sp - Math.max(1, at.operand);
                put(first, 0, arrays((LinkedClass) linker.link(at), first, sp));
                return first + 1;
            }
            case ARRAYLENGTH -> put(sp - 1, instance(sp - 1).size(), null);
            case ATHROW -> throw new Raised(instance(sp - 1), null);
            case CHECKCAST -> {
                if (refs[sp - 1] != null && !isInstance(refs[sp - 1], (LinkedClass) linker.link(at))) {
                    throw raise("java/lang/ClassCastException");
                }
            }
            case INSTANCEOF -> put(sp - 1, isInstance(refs[sp - 1], (LinkedClass) linker.link(at)) ? 1 : 0, null);
            default -> throw new Abandoned("a subroutine");
        }
        return sp;
    }

    boolean isInstance(@Nullable Object object, LinkedClass type) {
        return object != null && linker.isSubtype(typeOf(object), type.name);
    }

    private Instance arrays(LinkedClass type, int length, int end) {
        Instance array = array(type, bits[length]);
        for (int k = 0; length + 1 < end && k < array.size(); k++) {
            charge(1);
            array.refs[k] = arrays(linker.type(type.name.substring(1)), length + 1, end);
        }
        return array;
    }

    private int handler(LinkedMethod method, int position, Raised raised) {
        spent += EXCEPTION_WORK;
        for (LinkedMethod.Handler handler : method.handlers) {
            if (handler.from() <= position
                    && position < handler.to()
                    && (handler.type() == null || linker.isSubtype(raised.exception.type, handler.type()))) {
                return handler.target();
            }
        }
        throw raised;
    }

    private static boolean holds(int test, int sign) {
        return switch (test) {
            case IFEQ -> sign == 0;
            case IFNE -> sign != 0;
            case IFLT -> sign < 0;
            case IFGE -> sign >= 0;
            case IFGT -> sign > 0;
            default -> sign <= 0;
        };
    }

    private void put(int slot, long number, @Nullable Object ref) {
        bits[slot] = number;
        refs[slot] = ref;
    }

    private void load(Instance object, FieldLink field, int slot) {
        Object ref = object.refs[field.cell()];
        boolean isPlain = ref == null
                || ref instanceof Taint.Stored
                || (ref instanceof Taint.Passed passed && !passed.isIntact() && !Taint.isFed(passed));
        put(slot, object.bits[field.cell()], isPlain && field.stored() != null ? field.stored() : ref);
    }

    private void copy(int from, int to) {
        put(to, bits[from], refs[from]);
    }

    /** Copies the top slots to below so many more. */
    private int duplicate(int sp, int size, int below) {
        for (int slot = sp - 1; slot >= sp - size - below; slot--) {
            copy(slot, slot + size);
        }
        for (int k = 0; k < size; k++) {
            copy(sp + k, sp - size - below + k);
        }
        return sp + size;
    }

    private Instance instance(int slot) {
        if (refs[slot] instanceof Instance instance) {
            return instance;
        }
        throw refs[slot] == null ? raise("java/lang/NullPointerException") : new Abandoned("the fields of a stand-in");
    }

    /** The array in a slot, if the next holds one of its indices. */
    private Instance indexed(DecodedInstruction at, int slot) {
        Instance array = instance(slot);
        long index = bits[slot + 1];
        if (index >= 0 && index < array.size()) {
            return array;
        }
        throw new Raised(
                allocate(linker.type("java/lang/ArrayIndexOutOfBoundsException")),
                array.isForeign || at.method.owner.isJdk
                        ? null
                        : new Raised.BadIndex(
                                at,
                                (int) index,
                                array.size(),
                                (Taint) refs[slot + 1],
                                index < 0 && index == seen.negativeRemainder));
    }

    void write(DecodedInstruction at, Instance object, int cell, long number, @Nullable Object ref) {
        object.bits[cell] = number;
        object.refs[cell] = ref;
        seen.use(ref);
        seen.writes += object.serial <= objectsBeforeCall ? 1 : 0;
        if (ref instanceof Taint.NonFinite) {
            seen.nonFiniteWrites++;
        }
        if (object == seen.watched && (cell == seen.watchedCell || object.type.element != null)) {
            seen.watchedWrite = site(at);
        }
    }
}
