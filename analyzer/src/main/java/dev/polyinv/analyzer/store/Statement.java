package dev.polyinv.analyzer.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.property.Property;
import java.util.List;
import java.util.Locale;

/** What a certificate is meant to prove, in the user's words. Each statement has one file. */
public record Statement(
        String method,
        Property.Kind kind,
        String text,
        List<String> assumptions,
        List<String> constants,
        Arithmetic arithmetic) {
    /** With the hash and a project's folders, a name stays within Windows' limit on paths. */
    private static final int MAX_READABLE_LENGTH = 80;

    private static final int HASH_DIGITS = 12;

    public Statement {
        assumptions = List.copyOf(assumptions);
        constants = List.copyOf(constants);
    }

    /** Such as {@code demo.Running.run-bound-3f2a9c01d4e7.json}. It must be the same in every release. */
    String fileName() {
        String kindName = kind.name().toLowerCase(Locale.ROOT);
        String identity = String.join(
                "\n",
                method,
                kindName,
                text,
                String.join("\t", assumptions),
                String.join("\t", constants),
                arithmetic.name().toLowerCase(Locale.ROOT));
        String hash = Hashing.sha256().hashString(identity, UTF_8).toString().substring(0, HASH_DIGITS);
        String readable = method.replaceFirst("\\(.*", "").replace('#', '.').replaceAll("[^A-Za-z0-9.]", "_");
        return readable.substring(Math.max(0, readable.length() - MAX_READABLE_LENGTH))
                        .replaceFirst("^\\.+", "") + "-" + kindName + "-" + hash + ".json";
    }
}
