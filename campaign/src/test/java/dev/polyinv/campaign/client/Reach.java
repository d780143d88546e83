package dev.polyinv.campaign.client;

import com.google.common.collect.Sets;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Looks at the heap without running any code of the classes under test. */
final class Reach {
    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                Arrays.stream(owner.getDeclaredFields())
                        .filter(Field::trySetAccessible)
                        .sorted(Comparator.comparing(Field::getName))
                        .forEach(fields::add);
            }
            return fields;
        }
    };

    private Reach() {}

    /** Those that reflection may read, a class's own before those that it hides. */
    static List<Field> fields(Class<?> type) {
        return FIELDS.get(type);
    }

    static @Nullable Object read(Field field, @Nullable Object object) {
        try {
            return field.get(object);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The mutable objects that a value is or leads to, by identity. */
    static Set<Object> from(@Nullable Object root) {
        Set<Object> seen = Sets.newIdentityHashSet();
        Deque<Object> waiting = new ArrayDeque<>();
        Consumer<@Nullable Object> visit = value -> {
            if (isMutable(value) && seen.add(value)) {
                waiting.add(value);
            }
        };
        visit.accept(root);
        while (!waiting.isEmpty()) {
            Object object = waiting.remove();
            if (object instanceof Object[] array) {
                Arrays.stream(array).forEach(visit);
            } else if (object instanceof Collection<?> items && object.getClass() == ArrayList.class) {
                items.forEach(visit);
            } else if (isUnderTest(object.getClass())) {
                fields(object.getClass()).stream()
                        .filter(field -> !Modifier.isStatic(field.getModifiers())
                                && !field.getType().isPrimitive())
                        .forEach(field -> visit.accept(read(field, object)));
            }
        }
        return seen;
    }

    static boolean isUnderTest(Class<?> type) {
        return type.getClassLoader() instanceof Classes.Loader && !Proxy.isProxyClass(type);
    }

    static boolean isMutable(@Nullable Object value) {
        return value != null
                && (value.getClass().isArray() || value.getClass() == ArrayList.class || isUnderTest(value.getClass()));
    }
}
