package dev.polyinv.analyzer;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;

/** Where Maven has put the programs that the tests analyse. */
public final class Jars {
    public static final Path PROGRAMS = holding("expect.Expect");
    public static final Path JSCI = holding("JSci.maths.chaos.LogisticMap");
    public static final Path IIRJ = holding("uk.me.berndporr.iirj.Butterworth");

    /** What the drivers among the programs call. */
    public static final List<Path> LIBRARIES = List.of(
            IIRJ,
            holding("org.apache.commons.math3.complex.Complex"),
            holding("ddf.minim.ugens.MoogFilter"),
            holding("com.codahale.metrics.EWMA"));

    private Jars() {}

    private static Path holding(String className) {
        try {
            return Path.of(Class.forName(className, false, Jars.class.getClassLoader())
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (ClassNotFoundException | URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }
}
