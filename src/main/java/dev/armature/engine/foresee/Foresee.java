package dev.armature.engine.foresee;

import dev.armature.engine.judge.Episode;
import dev.armature.engine.judge.Judgement;
import dev.armature.engine.judge.Standing;
import dev.armature.engine.predict.Knowledge;
import dev.armature.engine.predict.Lesson;
import dev.armature.engine.state.StateCodec;
import dev.armature.series.Event;
import dev.armature.series.ForecastPath;
import dev.armature.series.Foresight;
import dev.armature.series.SeriesSettings;
import dev.armature.series.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the past of a series without its outliers, makes paths from it, and warns of the limits that they reach. */
public final class Foresee {
    /** How far ahead a limit is looked for if no horizon is set. */
    private static final int DEFAULT_STEPS = 128;

    /** While a limit is near, the path is made this often in each horizon; but not for every reading. */
    private static final int LOOKS = 16;

    private static final int SOONEST = 4;

    /** A danger has passed when it has not been seen for a quarter of the horizon, and at least this many steps. */
    private static final int LEAST_CALM = 16;

    /** Calendar steps are told from even ones by this many times: a year of months. */
    private static final int DATES = 12;

    private final String series;
    private final SeriesSettings settings;
    private final Past past = new Past();
    private final List<Approach> approaches;
    private int sinceLook;

    public Foresee(String series, SeriesSettings settings) {
        this.series = series;
        this.settings = settings;
        Foresight wanted = settings.foresight();
        approaches = List.of(
                new Approach(series, settings.zone(), -1, wanted.warnBelow()),
                new Approach(series, settings.zone(), 1, wanted.warnAbove()));
    }

    /** Takes a usable reading. That of a stuck sensor says nothing, and an outlier only keeps its place. */
    public void see(long ts, double value, Judgement judgement, long stepMs) {
        Lesson.Change change = judgement.lesson().change();
        if (change != null && change.size() != 0 && !judgement.isFamiliar()) {
            past.shift(change.onset(), change.size());
        }
        if (judgement.stuck() == null) {
            boolean believed = !judgement.ruling().outlier() || change != null;
            past.add(ts, believed ? value : Double.NaN, capacity(stepMs));
        }
        if (judgement.standing().turn() == Standing.Turn.DISCARD) {
            past.discard(judgement.standing().onset(), Episode.CALM);
        }
    }

    /** Starts again from the predictor's window, whose last value is from {@code ts}. NaN is a gap. */
    public void seePast(double[] values, long ts, long stepMs) {
        Timeline timeline = timeline(ts, stepMs);
        past.clear();
        for (int t = 0; t < values.length; t++) {
            past.add(timeline.at(t + 1 - values.length), values[t], capacity(stepMs));
        }
    }

    /** The path after {@code origin}; null if there is no value yet, or no step. */
    public @Nullable ForecastPath path(long origin, long stepMs, Knowledge known) {
        Timeline timeline = timeline(origin, stepMs);
        Track track = stepMs <= 0 ? null : past.track(timeline.stepMs(), capacity(stepMs), known.version() == 0);
        if (track == null) {
            return null;
        }
        Track whole = track.gathered(settings.circle());
        Bounds bounds = new Bounds(settings, past, whole);
        Blend blend = new Blend(settings, whole, bounds, known, timeline, steps(timeline.stepMs()));
        return new ForecastPath(
                series, origin, known.version(), settings.foresight().level(), blend.steps());
    }

    /** Counts a reading that was believed, and says whether a limit calls for a new path. */
    public boolean wantsLook(double value, long stepMs, boolean isRefit) {
        boolean isTime = ++sinceLook >= Math.max(SOONEST, steps(stepMs) / LOOKS);
        return (isRefit && settings.foresight().hasLimit())
                || (isTime
                        && (approaches.get(0).wantsLook(value)
                                || approaches.get(1).wantsLook(value)));
    }

    public List<Event> look(ForecastPath path, long stepMs) {
        sinceLook = 0;
        List<Event> events = new ArrayList<>();
        for (Approach approach : approaches) {
            Event event = approach.look(path, Math.max(LEAST_CALM, steps(stepMs) / 4) * stepMs);
            if (event != null) {
                events.add(event);
            }
        }
        return events;
    }

    /** Takes the verdict on each usable reading, and tells of a limit that the readings have passed. */
    public List<Event> crossings(Verdict verdict) {
        double value = settings.circle().wrapped(verdict.value());
        List<Event> events = new ArrayList<>(0);
        approaches.forEach(approach -> events.addAll(approach.see(verdict.ts(), value, verdict.outlier())));
        return events;
    }

    /** Whether it is still needed: by the settings, or to resolve what it raised under former ones. */
    public boolean isNeeded() {
        return settings.foresight().isWanted() || approaches.stream().anyMatch(Approach::isOpen);
    }

    /** Resolves the open incidents for this reason. */
    public List<Event> close(long ts, String reason) {
        return approaches.stream()
                .filter(Approach::isOpen)
                .map(approach -> approach.close(ts, reason))
                .toList();
    }

    public int heapBytes() {
        return past.heapBytes();
    }

    private Timeline timeline(long origin, long stepMs) {
        return Timeline.of(origin, stepMs, past.latestTimes(DATES), settings.zone());
    }

    private int steps(long stepMs) {
        return settings.foresight().horizon().isNone()
                ? DEFAULT_STEPS
                : settings.foresight().horizon().stepsOf(Math.max(1, stepMs));
    }

    private int capacity(long stepMs) {
        return Past.capacity(steps(stepMs));
    }

    public void syncPublished(StateCodec codec) {
        approaches.forEach(approach -> approach.syncPublished(codec));
    }

    public void sync(StateCodec codec) {
        past.sync(codec);
        approaches.forEach(approach -> approach.sync(codec));
        sinceLook = codec.sync(sinceLook);
    }
}
