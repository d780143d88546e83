package dev.polyinv.campaign.client;

import com.google.common.base.Splitter;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a name such as {@code s.z[0]} from live objects, by Java's scoping in the class {@code owner}. */
record Scope(Class<?> owner, @Nullable Object self, Map<String, @Nullable Object> locals) implements Expression.Names {
    private static final Splitter STEPS = Splitter.on(Expression.STEP).omitEmptyStrings();

    @Override
    public Object valueOf(String name) throws Unreadable {
        if (name.contains("[]")) {
            throw new Unreadable(name);
        }
        List<String> steps = STEPS.splitToList(name);
        String root = steps.get(0);
        boolean qualified = steps.size() > 1 && (root.equals("this") || root.equals(owner.getSimpleName()));
        Object value = locals.containsKey(root) && !qualified
                ? locals.get(root)
                : field(owner, self, steps.get(qualified ? 1 : 0));
        for (String step : steps.subList(qualified ? 2 : 1, steps.size())) {
            if (value == null) {
                throw new Unreadable(name);
            }
            value = value.getClass().isArray() ? element(value, step) : field(value.getClass(), value, step);
        }
        if (value == null) {
            throw new Unreadable(name);
        }
        return value;
    }

    private static @Nullable Object element(Object array, String step) throws Unreadable {
        if (step.equals("length")) {
            return Array.getLength(array);
        } else if (!step.matches("\\d+") || Integer.parseInt(step) >= Array.getLength(array)) {
            throw new Unreadable(step);
        }
        return Array.get(array, Integer.parseInt(step));
    }

    private static @Nullable Object field(Class<?> type, @Nullable Object object, String name) throws Unreadable {
        for (Field field : Reach.fields(type)) {
            if (field.getName().equals(name) && (object != null || Modifier.isStatic(field.getModifiers()))) {
                return Reach.read(field, object);
            }
        }
        throw new Unreadable(name);
    }
}
