package dev.armature.engine.foresee;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A series' own record: how each guess would have done from earlier origins, at 1, 2, 4 and more steps. That decides
 * how far each is trusted at each distance, and how far their blend is off.
 */
final class Backtest {
    /** The origins that are tried. They thin out with age, so that the recent ones count for most. */
    private static final int ORIGINS = 256;

    /** Origins too recent to have an error at a distance are judged by the present. Only they know of a fresh trend. */
    private static final int UNFINISHED = 64;

    /** A distance needs this many errors to be judged. */
    private static final int LEAST_ERRORS = 4;

    /** A guess that errs by a tenth more than the best gets two fifths of its weight, and by a half more a fiftieth. */
    private static final int SHARPNESS = 10;

    /** The errors are too few to show an interval of a higher level, which is widened as for exponential tails. */
    private static final double HIGHEST_LEVEL = 0.95;

    /** The errors chose the weights, and the future is less like the past than the past is like itself. */
    private static final double ALLOWANCE = 1.1;

    /**
     * What holds at one distance.
     *
     * @param below how far the interval reaches under the blend, in the unit of {@link Volatility}
     */
    @SuppressWarnings("ArrayRecordComponent") // Only read.
    record Finding(int steps, double[] weights, double below, double above) {}

    private final double[] x;
    private final List<Guess> guesses;
    private final Volatility unit;
    private final int first;

    /** @param first the earliest origin at which every guess has something to go by */
    Backtest(double[] x, List<Guess> guesses, Volatility unit, int first) {
        this.x = x;
        this.guesses = guesses;
        this.unit = unit;
        this.first = first;
    }

    /** Findings by distance, up to one at or over {@code horizon} if the track is long enough. */
    List<Finding> run(int horizon, double level) {
        int[] distances = IntStream.iterate(1, h -> h < 2 * horizon && 3 * h <= 2 * (x.length - first), h -> 2 * h)
                .toArray();
        List<Finding> findings = new ArrayList<>();
        for (int h : distances) {
            int[] origins = origins(h);
            if (origins.length < LEAST_ERRORS) {
                break;
            }
            findings.add(find(h, origins, level));
        }
        return findings.stream()
                .map(finding -> widened(finding, findings.get(0)))
                .toList();
    }

    /**
     * Errors from near origins overlap, so their growth with distance is known only from the few stretches of that
     * length that the track holds. The error of one step is known well.
     */
    private Finding widened(Finding far, Finding near) {
        double doubt = 4.0 * far.steps() / (x.length - first);
        return new Finding(
                far.steps(),
                far.weights(),
                far.below() + doubt * Math.max(0, far.below() - near.below()),
                far.above() + doubt * Math.max(0, far.above() - near.above()));
    }

    private int[] origins(int h) {
        int last = x.length - 1 - h;
        int[] origins = new int[ORIGINS];
        int count = 0;
        for (int i = 0, t = last + 1; i < ORIGINS && t > first; i++) {
            t = Math.min(t - 1, last - (int) ((last - first) * (double) i * i / (ORIGINS * ORIGINS)));
            if (!Double.isNaN(x[t] + x[t + h])) {
                origins[count++] = t;
            }
        }
        return Arrays.copyOf(origins, count);
    }

    private Finding find(int h, int[] origins, double level) {
        double[][] errors = new double[guesses.size()][origins.length];
        double[] sizes = new double[errors.length];
        double least = Double.MAX_VALUE;
        for (int g = 0; g < errors.length; g++) {
            Guess guess = guesses.get(g);
            for (int i = 0; i < origins.length; i++) {
                errors[g][i] = x[origins[i] + h] - guess.ahead(origins[i], h);
                sizes[g] += Math.abs(errors[g][i]);
            }
            sizes[g] += errorsSoFar(guess, h);
            least = sizes[g] < least ? sizes[g] : least;
        }
        double[] weights = weights(sizes, least);
        double[] misses = new double[origins.length];
        for (int g = 0; g < errors.length; g++) {
            for (int i = 0; i < misses.length && weights[g] > 0; i++) {
                misses[i] += weights[g] * errors[g][i];
            }
        }
        Arrays.setAll(misses, i -> misses[i] == 0 ? 0 : misses[i] / unit.of(origins[i], h));
        return withInterval(h, weights, misses, level);
    }

    private double errorsSoFar(Guess guess, int h) {
        int end = x.length - 1;
        double sum = 0;
        for (int age = 1; age < h && end - age >= first; age += 1 + h / UNFINISHED) {
            sum += Math.abs(x[end] - guess.ahead(end - age, age));
        }
        return sum;
    }

    private static double[] weights(double[] sizes, double least) {
        double[] weights = Arrays.stream(sizes)
                .map(size -> size == least ? 1 : size > least ? StrictMath.pow(least / size, SHARPNESS) : 0)
                .toArray();
        double sum = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / sum).toArray();
    }

    /** Each end is halfway between its own quantile and the two-sided one: skew is real, but is measured on few errors. */
    private Finding withInterval(int h, double[] weights, double[] misses, double level) {
        double shown = Math.min(level, HIGHEST_LEVEL);
        double[] sizes = Arrays.stream(misses).map(Math::abs).sorted().toArray();
        Arrays.sort(misses);
        double both = quantile(sizes, shown);
        double below = Math.max(0, -quantile(misses, (1 - shown) / 2));
        double above = Math.max(0, quantile(misses, (1 + shown) / 2));
        double widen = ALLOWANCE * StrictMath.log(1 - level) / StrictMath.log(1 - shown);
        return new Finding(h, weights, widen * (both + below) / 2, widen * (both + above) / 2);
    }

    private static double quantile(double[] sorted, double share) {
        return sorted[(int) Math.round(share * (sorted.length - 1))];
    }
}
