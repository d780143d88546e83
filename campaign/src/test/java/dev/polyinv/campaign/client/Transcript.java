package dev.polyinv.campaign.client;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a run did, for the reader of a failure. Objects get numbers, since their own toString() may write. */
final class Transcript {
    private final IdentityHashMap<Object, String> names = new IdentityHashMap<>();
    private final List<String> lines = new ArrayList<>();

    String name(@Nullable Object value) {
        if (value == null || value instanceof Boolean || value instanceof Character) {
            return String.valueOf(value);
        } else if (value instanceof String text) {
            return '"' + text + '"';
        } else if (value instanceof Number && !Reach.isUnderTest(value.getClass())) {
            return value.toString();
        }
        String type = Proxy.isProxyClass(value.getClass())
                ? "callback"
                : value.getClass().getSimpleName();
        return names.computeIfAbsent(value, key -> type + "#" + names.size());
    }

    void add(int depth, String line) {
        lines.add("  ".repeat(depth) + line);
    }

    int size() {
        return lines.size();
    }

    void append(int line, String ending) {
        lines.set(line, lines.get(line) + ending);
    }

    List<String> lines() {
        return List.copyOf(lines);
    }
}
