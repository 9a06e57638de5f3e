package dev.armature.engine.foresee;

import dev.armature.engine.predict.Knowledge;
import dev.armature.series.ForecastPath.Step;
import dev.armature.series.SeriesSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The guesses at the end of a track, weighed by their record. */
final class Blend {
    /** Beyond this many steps since the last good reading, an interval grows no more. */
    private static final int FURTHEST = 1 << 20;

    private final SeriesSettings settings;
    private final Track track;
    private final List<Guess> guesses;
    private final Volatility unit;
    private final List<Backtest.Finding> findings;
    private final Bounds bounds;
    private final Timeline timeline;

    /** Whether the track is only a {@link NewTrend}. Its record cannot show that it may end, so the interval allows for that. */
    private final boolean isNewTrend;

    /** The steps from the end of the track to the present: more than 0 after outliers, or while the sensor is stuck. */
    private final int lead;

    private final int horizon;

    Blend(SeriesSettings settings, Track whole, Bounds bounds, Knowledge known, Timeline timeline, int horizon) {
        this.settings = settings;
        this.bounds = bounds;
        this.timeline = timeline;
        this.horizon = horizon;
        int trend = NewTrend.length(whole.values());
        isNewTrend = trend > 0;
        track = isNewTrend ? whole.latest(trend) : whole;
        double since = (double) timeline.at(0) - track.lastTs();
        lead = (int) Math.max(0, Math.min(FURTHEST, Math.rint(since / track.stepMs())));
        double last = track.last();
        double[] x = Arrays.stream(track.values()).map(value -> value - last).toArray();
        List<Season> seasons = new ArrayList<>();
        Season modelled = null;
        int first = 0;
        for (double periodMs : Periods.of(track, settings.periodMs(), known.ownPeriodMs())) {
            Season season = Season.of(periodMs, track, settings.zone(), Math.max(lead + horizon, x.length));
            seasons.add(season);
            first = Math.max(first, season.length());
            modelled = periodMs <= known.periodMs() + 1 && season.length() == first ? season : modelled;
        }
        guesses = Guesses.of(x, seasons, known.arma(), modelled, settings.window());
        unit = new Volatility(x, seasons.isEmpty() ? null : seasons.get(0));
        findings = new Backtest(x, guesses, unit, first)
                .run(lead + horizon, settings.foresight().level());
    }

    List<Step> steps() {
        List<Step> steps = new ArrayList<>(horizon);
        for (int number = 1; number <= horizon; number++) {
            long ts = timeline.at(number);
            steps.add(findings.isEmpty() ? bounded(number, ts, 0, Double.NaN, Double.NaN) : step(number, ts));
        }
        return steps;
    }

    /** Between two findings it is a mean of both. Beyond the last, errors are taken to grow as a random walk's do. */
    private Step step(int number, long ts) {
        int h = lead + number;
        int doublings = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(h);
        Backtest.Finding near = findings.get(Math.min(doublings, findings.size() - 1));
        Backtest.Finding far = findings.get(Math.min(doublings + 1, findings.size() - 1));
        double share = far.steps() == near.steps() ? 0 : (double) (h - near.steps()) / (far.steps() - near.steps());
        int end = track.size() - 1;
        double move = 0;
        for (int g = 0; g < guesses.size(); g++) {
            double weight = near.weights()[g] + share * (far.weights()[g] - near.weights()[g]);
            move += weight > 0 ? weight * guesses.get(g).ahead(end, h) : 0;
        }
        double reach = unit.of(end, h) * Math.sqrt(Math.max(1, (double) h / far.steps()));
        move = Double.isFinite(move) ? move : 0;
        double below = reach * (near.below() + share * (far.below() - near.below()));
        double above = reach * (near.above() + share * (far.above() - near.above()));
        double ifEnded = isNewTrend ? move : 0;
        return bounded(number, ts, move, Math.max(below, ifEnded), Math.max(above, -ifEnded));
    }

    private Step bounded(int number, long ts, double move, double below, double above) {
        double expected = track.last() + move;
        if (settings.circle().isLine()) {
            return bounds.of(new Step(number, ts, expected, expected - below, expected + above), lead + number);
        }
        double start = settings.circle().start();
        boolean allRound = below + above >= settings.circle().size();
        return new Step(
                number,
                ts,
                settings.circle().wrapped(expected),
                allRound ? start : settings.circle().wrapped(expected - below),
                allRound ? start + settings.circle().size() : settings.circle().wrapped(expected + above));
    }
}
