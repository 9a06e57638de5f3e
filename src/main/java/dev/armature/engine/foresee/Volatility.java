package dev.armature.engine.foresee;

import org.jspecify.annotations.Nullable;

/**
 * How much a series is expected to move in the steps to come: the unit of a forecast's error. It blends the size of
 * the moves in the long run, of late, and at the same phase of earlier turns, so a night's interval is narrower than a day's.
 */
final class Volatility {
    /** The span of "of late", in steps. */
    private static final int LATELY = 48;

    private final double usual;
    private final double[] lately;

    /** The running sum of what a cycle says of each step's move; empty with no cycle. */
    private final double[] sums;

    Volatility(double[] x, @Nullable Season season) {
        double[] moves = new double[x.length];
        moves[0] = Double.NaN;
        for (int t = 1, last = 0; t < x.length; t++) {
            moves[t] = Math.abs(x[t] - x[last]) / Math.sqrt(t - last);
            last = Double.isNaN(x[t]) ? last : t;
        }
        usual = Track.fadingMeans(moves, x.length)[x.length - 1];
        lately = Track.fadingMeans(moves, LATELY);
        sums = season == null
                ? new double[0]
                : season.learnt(moves, Guesses.MANY_TURNS).sums();
    }

    /** Over the {@code h} steps after step {@code t}. It is 0 only for a constant. */
    double of(int t, int h) {
        if (sums.length == 0) {
            return (usual + lately[t]) / 2;
        }
        int steps = Math.min(h, sums.length - 1 - lately.length);
        return (usual + lately[t] + (sums[t + 1 + steps] - sums[t + 1]) / steps) / 3;
    }
}
