package dev.polyinv.analyzer.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The release of polyinv that is running, which written files name. */
public final class Release {
    public static final String VERSION = read();

    /**
     * Certificates name this, so that a model that differs is not taken for changed code. The number rises whenever the
     * frontend comes to model the same code in another way.
     */
    public static final String MODELLING = VERSION + "+3";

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
