package dev.polyinv.analyzer.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The release of polyinv that is running, which written files name. */
public final class Release {
    public static final String VERSION = read();

    private Release() {}

    private static String read() {
        try {
            return Resources.toString(Resources.getResource(Release.class, "version.txt"), UTF_8)
                    .strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
