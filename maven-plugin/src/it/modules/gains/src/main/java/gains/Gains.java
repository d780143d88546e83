package gains;

public final class Gains {
    public static double half(double x) {
        return 0.5 * x;
    }
}
