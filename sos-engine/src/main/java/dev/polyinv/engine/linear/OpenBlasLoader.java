package dev.polyinv.engine.linear;

/** Loads OpenBLAS when this class is first used, and only then. */
final class OpenBlasLoader {
    static final Kernels KERNELS = load();

    private OpenBlasLoader() {}

    private static Kernels load() {
        try {
            return new OpenBlasKernels();
        } catch (LinkageError | RuntimeException unavailable) {
            return Kernels.portable();
        }
    }
}
