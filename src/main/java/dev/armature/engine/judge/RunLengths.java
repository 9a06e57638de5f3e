package dev.armature.engine.judge;

import dev.armature.engine.state.StateCodec;

/**
 * Finds a run, such as of equal or of missing readings, that is far longer than such runs have been in this series. Two
 * values keep a record of their own, so that zero all night and full scale at noon say nothing of the others.
 */
public final class RunLengths {
    /** No shorter run counts. */
    private static final int SHORTEST = 10;

    /** A run must be this many times the longest before it. Where runs are chance, that cubes a small probability. */
    private static final double TIMES_LONGEST = 3;

    /** At a value with no record of its own, runs are many and so reach further by chance. */
    private static final double TIMES_OTHERS = 5;

    /** This many runs must have ended before their lengths say anything. */
    private static final int LEAST_RUNS = 64;

    /** A record fades over this many runs. */
    private static final double MEMORY = 8192;

    /** The two values with the longest runs, those runs, and the longest at any other value. */
    private double[] values = {Double.NaN, Double.NaN};

    private double[] longest = new double[2];
    private double longestElsewhere = 1;
    private int runs;

    /** The present run. */
    private double value = Double.NaN;

    private long onset;
    private long length;
    private boolean isExcused;

    /** Whether a run that was too long has been marked as a fault, so that such runs set no record. */
    private boolean distrustsLong;

    /** The readings between the last run that was too long and the present one, up to {@link #SHORTEST}. */
    private long sinceTooLong = SHORTEST;

    /** Ends the present run, and begins one at this value; NaN for a run that is at none in particular. */
    public void begin(long ts, double at) {
        // A fault that only a glitch has interrupted is still its first time.
        boolean isFault = isTooLong() && (distrustsLong || sinceTooLong < SHORTEST);
        sinceTooLong = isTooLong() ? 0 : Math.min(SHORTEST, sinceTooLong + length);
        if (isExcused) {
            accept(value, length);
        } else if (length > 1 && !isFault) {
            learn();
        }
        isExcused = false;
        longest[0] *= 1 - 1 / MEMORY;
        longest[1] *= 1 - 1 / MEMORY;
        longestElsewhere *= 1 - 1 / MEMORY;
        runs = Math.min(runs + 1, LEAST_RUNS);
        value = at;
        onset = ts;
        length = 1;
    }

    public void extend() {
        length++;
    }

    /** Lets the present run go on for any length, which is then a usual one. */
    public void excuse() {
        isExcused = true;
    }

    /** Takes an operator's word on a run of this length at this value. */
    public void mark(double at, long readings, boolean isFault, boolean isOpen) {
        distrustsLong = isFault;
        if (isFault && placeOf(at) >= 0) {
            longest[placeOf(at)] = 0;
        } else if (!isFault) {
            isExcused |= isOpen && isTooLong();
            accept(at, readings);
        }
    }

    private void accept(double at, long readings) {
        if (Double.isNaN(at)) {
            longestElsewhere = Math.max(longestElsewhere, (double) readings);
            return;
        }
        int place = placeOf(at) >= 0 ? placeOf(at) : longest[0] < longest[1] ? 0 : 1;
        longest[place] = Math.max(values[place] == at ? longest[place] : 0, (double) readings);
        values[place] = at;
    }

    public boolean isTooLong() {
        return length >= SHORTEST && length >= limit() && runs >= LEAST_RUNS && !isExcused;
    }

    double value() {
        return value;
    }

    public long onset() {
        return onset;
    }

    public long length() {
        return length;
    }

    /** The longest run that is usual at the present value. */
    public double usual() {
        return Math.max(1, Math.max(longestElsewhere, placeOf(value) < 0 ? 0 : longest[placeOf(value)]));
    }

    private double limit() {
        double elsewhere = Double.isNaN(value) ? 0 : TIMES_OTHERS * longestElsewhere;
        return Math.max(SHORTEST, Math.max(TIMES_LONGEST * usual(), elsewhere));
    }

    /**
     * A first run that is too long leaves the limit at its value as it was, so the same fault is seen again; a second
     * sets a record there. A run that has or loses no record of its own counts for all other values, but at most
     * doubles their limit.
     */
    private void learn() {
        int place = placeOf(value);
        if (place >= 0) {
            longest[place] = Math.max(longest[place], (double) length);
            return;
        }
        double counted = isTooLong() ? limit() / TIMES_LONGEST : (double) length;
        int shorter = longest[0] < longest[1] ? 0 : 1;
        double displaced = Double.isNaN(value) ? counted : Math.min(counted, longest[shorter]);
        double most = runs < LEAST_RUNS ? displaced : 2 * Math.max(1, longestElsewhere);
        longestElsewhere = Math.max(longestElsewhere, Math.min(displaced, most));
        if (counted > displaced) {
            values[shorter] = value;
            longest[shorter] = counted;
        }
    }

    /** The index of a value's record, or -1. */
    private int placeOf(double at) {
        return values[0] == at ? 0 : values[1] == at ? 1 : -1;
    }

    public void sync(StateCodec codec) {
        values = codec.sync(values);
        longest = codec.sync(longest);
        longestElsewhere = codec.sync(longestElsewhere);
        runs = codec.sync(runs);
        value = codec.sync(value);
        onset = codec.sync(onset);
        length = codec.sync(length);
        isExcused = codec.sync(isExcused);
        distrustsLong = codec.sync(distrustsLong);
        sinceTooLong = codec.sync(sinceTooLong);
    }
}
