package dev.polyinv.campaign.client;

import dev.polyinv.campaign.generate.Dice;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The client's reads and writes of accessible fields, and of the arrays that it holds. */
record Accesses(Dice dice, Custody custody, Restrictions restrictions, Arguments arguments, Transcript transcript) {
    void useFieldOrElement(List<Class<?>> related) {
        Object object = custody.held().isEmpty() || dice.chance(0.25) ? null : dice.pick(custody.held());
        if (object != null && object.getClass().isArray()) {
            writeElement(object);
            return;
        }
        List<Field> fields = Members.fields(object == null ? dice.pick(related) : object.getClass(), object == null);
        if (fields.isEmpty()) {
            return;
        }
        Field field = dice.pick(fields);
        String place = (object == null ? field.getDeclaringClass().getSimpleName() : transcript.name(object)) + "."
                + field.getName();
        Object old = Reach.read(field, object);
        custody.initialised(field.getDeclaringClass());
        custody.receive(old);
        transcript.add(0, place + " -> " + transcript.name(old));
        if (!Modifier.isFinal(field.getModifiers()) && !restrictions.barsWrite(field.getName()) && dice.chance(0.7)) {
            Object value = arguments.value(field.getType(), List.of());
            if (mayStore(object, value)) {
                transcript.add(0, place + " = " + transcript.name(value));
                try {
                    field.set(object, value);
                } catch (IllegalAccessException e) {
                    throw new IllegalStateException(e);
                }
            }
        }
    }

    private void writeElement(Object array) {
        if (Array.getLength(array) > 0) {
            int index = dice.chance(0.5) ? 0 : dice.below(Array.getLength(array));
            Object value = arguments.value(array.getClass().getComponentType(), List.of());
            if (mayStore(array, value)) {
                transcript.add(0, transcript.name(array) + "[" + index + "] = " + transcript.name(value));
                Array.set(array, index, value);
            }
        }
    }

    private boolean mayStore(@Nullable Object holder, @Nullable Object value) {
        Set<Object> frozen = custody.frozen();
        boolean allowed = !frozen.contains(holder) && !frozen.contains(value);
        if (allowed) {
            custody.touch(holder);
        }
        return allowed;
    }
}
