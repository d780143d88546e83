package dev.polyinv.frontend.effects;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.ImmutableSet;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Reference;
import java.util.Optional;
import org.objectweb.asm.Opcodes;

/**
 * One thing that code does with a reference, or with something that it reaches through that.
 *
 * @param last the field that it was last read from, if it isn't the reference itself
 * @param elementsOnly whether it is what that holds as an array or a collection, and not that itself
 */
record Use(Optional<Field> last, boolean elementsOnly, Action action) {
    sealed interface Action {}

    record WritesField(Field field) implements Action {}

    /** The opcode is that of the array store. */
    record WritesElement(int opcode) implements Action {
        static final ImmutableSet<Integer> OPCODES = ContiguousSet.closed(Opcodes.IASTORE, Opcodes.SASTORE);
    }

    /** The object is the same if the reference was read from a method's receiver, and goes into a field of that. */
    record StoresIn(Field field, boolean inSameObject) implements Action {}

    /** It is the receiver or an argument of a method. */
    record PassesTo(Method method) implements Action {}

    /** A method of the JDK is called on it, which its class may override. */
    record Invokes(Reference method) implements Action {}

    enum Simple implements Action {
        RETURNS,
        /** Code that isn't on the classpath gets it. */
        HANDS_OUT,
        /** It goes where it can't be followed, so all that it leads to may be written. */
        LOSES,
        /** It goes to more places than are worth following, so any method may have it. */
        SPREADS,
        /** The JDK changes what it holds and doesn't keep it, if it is a container. Anything else is lost. */
        UPDATES,
        /** The JDK prints or compares it. */
        SHOWS
    }

    /** The reference itself, of which the action is still open. */
    static final Use ITSELF = new Use(Optional.empty(), false, Simple.RETURNS);

    Use doing(Action next) {
        return new Use(last, elementsOnly, next);
    }

    /** The same use, where the method that makes it may have another receiver than the one that was read. */
    Use onReceiver(boolean isSame) {
        return !isSame && action instanceof StoresIn store ? doing(new StoresIn(store.field, false)) : this;
    }

    Use elements() {
        return new Use(last, true, action);
    }

    /** What a callee does, as a use of the caller's reference, if this is what the callee was given. */
    Use then(Use inCallee) {
        return inCallee.last.isPresent()
                ? inCallee
                : new Use(last, elementsOnly || inCallee.elementsOnly, inCallee.action);
    }
}
