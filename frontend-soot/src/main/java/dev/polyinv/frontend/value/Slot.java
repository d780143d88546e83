package dev.polyinv.frontend.value;

import dev.polyinv.frontend.code.Field;
import org.objectweb.asm.Type;

/** A place in an object. */
public sealed interface Slot {
    /** What follows the object's name in the name of this place. */
    String suffix();

    /** Whether it keeps its first value. */
    boolean isFinal();

    record Member(Field field) implements Slot {
        @Override
        public String suffix() {
            return "." + field.name();
        }

        @Override
        public boolean isFinal() {
            return field.isFinal();
        }
    }

    record Element(int index) implements Slot {
        @Override
        public String suffix() {
            return "[" + index + "]";
        }

        @Override
        public boolean isFinal() {
            return false;
        }
    }

    /** Stands in for elements that aren't followed one by one: none is larger in size. For whole numbers it is only a mark. */
    record Peak() implements Slot {
        @Override
        public String suffix() {
            return "[] at most";
        }

        @Override
        public boolean isFinal() {
            return false;
        }
    }

    /** A cell that the frontend adds: an element or the size of a collection, or a summary of many elements. */
    record Part(String suffix, Type type) implements Slot {
        /** No element is less, unless one is NaN. */
        public static Part least(Type element) {
            return new Part("[] least", element);
        }

        public static Part greatest(Type element) {
            return new Part("[] greatest", element);
        }

        /** The sum of elements that are whole numbers, modulo 2^64. */
        public static final Part SUM = new Part("[] sum", Type.LONG_TYPE);

        public static final Part SIZE = new Part(".size", Type.INT_TYPE);

        /** Whether the name of a cell is that of such a summary. */
        public static boolean isSummary(String cell) {
            return cell.matches(".*\\[] (least|greatest|sum)'*");
        }

        @Override
        public boolean isFinal() {
            return false;
        }
    }

    /** What the JVM keeps of an object besides its fields. */
    record Hidden(String suffix) implements Slot {
        public static final Hidden LENGTH = new Hidden(".length");

        /** 1 if a reference from outside is null after all, else 0. */
        public static final Hidden IS_NULL = new Hidden(" == null");

        /** Holds an object that a test has shown to be another one. */
        public static Hidden apartFrom(String name) {
            return new Hidden(" != " + name);
        }

        public static Hidden captured(int index) {
            return new Hidden(".captured" + index);
        }

        @Override
        public boolean isFinal() {
            return true;
        }
    }
}
