package dev.armature.engine.foresee;

import dev.armature.engine.state.StateCodec;
import dev.armature.series.Event;
import dev.armature.series.ForecastPath;
import dev.armature.series.ForecastPath.Step;
import dev.armature.series.Wording;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Watches a series for one limit, and makes an incident of the time for which its paths or its readings reach it. */
final class Approach {
    /** With no danger in sight, a path is worth its cost only when the series has come this share of the way. */
    private static final double NEARER = 1 / 8.0;

    /** The limit is passed when this many readings in a row are at or beyond it. Noise seldom does that. */
    private static final int PASSING = 3;

    private final String series;
    private final ZoneId zone;

    /** 1 for an upper limit and -1 for a lower one. */
    private final int sign;

    private final double limit;
    private boolean open;
    private long openedTs;
    private long dangerTs;

    /** Whether the open incident has told that the limit was passed. */
    private boolean passed;

    /** The latest readings in a row that were beyond the limit, up to {@link #PASSING}, and the time of the first. */
    private int run;

    private long runTs;

    /** At the last look: how far off the limit was, and whether the interval reached it. */
    private double room;

    private boolean near;

    Approach(String series, ZoneId zone, int sign, double limit) {
        this.series = series;
        this.zone = zone;
        this.sign = sign;
        this.limit = limit;
    }

    boolean isOpen() {
        return open;
    }

    boolean wantsLook(double value) {
        return open || (Double.isFinite(limit) && (near || beyond(value) > -(1 - NEARER) * room));
    }

    /** Tells once in an incident that the limit is passed. Every incident begins with an approach, even an unforeseen one. */
    List<Event> see(long ts, double value, boolean isOutlier) {
        run = beyond(value) >= 0 ? Math.min(PASSING, run + 1) : 0;
        runTs = run == 1 ? ts : runTs;
        if (run < PASSING || isOutlier) {
            return List.of();
        }
        dangerTs = ts;
        List<Event> events = new ArrayList<>();
        if (!open) {
            events.add(open(ts, value, new Step(1, ts, value, value, value)));
        }
        if (!passed) {
            passed = true;
            String message = "The series has passed its " + name() + ": it is now at "
                    + Wording.number(value, limit - value) + ".";
            events.add(new Event(
                    series, ts, Event.Type.BEYOND_LIMIT, message, runTs, beyond(value), figures(value), incident()));
        }
        return events;
    }

    /**
     * Raises when the expected path reaches the limit. Resolves when the path has stayed clear of it by half of its
     * interval for {@code calmMs}, so that a path which grazes the limit makes one incident.
     */
    @Nullable
    Event look(ForecastPath path, long calmMs) {
        List<Step> steps = path.steps();
        long ts = path.origin();
        room = Math.max(0, -beyond(steps.get(0).expected()));
        near = steps.stream().anyMatch(step -> beyond(edge(step)) >= 0);
        Step reached = steps.stream()
                .filter(step -> beyond(step.expected()) >= 0)
                .findFirst()
                .orElse(null);
        if (reached != null || steps.stream().anyMatch(step -> beyond(step.expected() / 2 + edge(step) / 2) >= 0)) {
            dangerTs = ts;
        }
        if (!open && reached != null) {
            return open(ts, steps.get(0).expected(), reached);
        } else if (open && (Math.abs((double) ts - dangerTs) >= calmMs || !Double.isFinite(limit))) {
            return close(ts, ending());
        }
        return null;
    }

    private String ending() {
        if (!Double.isFinite(limit)) {
            return "The limit is no longer set.";
        }
        return passed
                ? "The series is back within its " + name() + ", and is expected to stay there."
                : "The series is no longer expected to reach " + Wording.exactly(limit) + ".";
    }

    /** Resolves the incident that is open. */
    Event close(long ts, String message) {
        open = false;
        passed = false;
        return event(ts, Event.Type.RESOLVED, message, Math.max(0, (double) dangerTs - openedTs), List.of());
    }

    private Event open(long ts, double now, Step reached) {
        open = true;
        openedTs = ts;
        long waitMs = reached.ts() - ts;
        String outlook = reached.number() == 1
                ? "has reached its " + name()
                : "is expected to reach its " + name() + " in about " + Wording.duration(waitMs) + ", around "
                        + Wording.time(reached.ts(), zone);
        String message = "The series " + outlook + "; it is now at " + Wording.number(now, limit - now) + ".";
        return event(ts, Event.Type.APPROACHING, message, (double) waitMs, figures(now));
    }

    private Event event(long ts, Event.Type type, String message, double millis, List<Event.Figure> figures) {
        return new Event(series, ts, type, message, openedTs, millis / 1000, figures, incident());
    }

    private String incident() {
        return Event.incident(series, openedTs) + (sign > 0 ? "/above" : "/below");
    }

    private String name() {
        return (sign > 0 ? "upper" : "lower") + " limit of " + Wording.exactly(limit);
    }

    private List<Event.Figure> figures(double value) {
        return List.of(new Event.Figure("limit", limit), new Event.Figure("value", value));
    }

    private double beyond(double value) {
        return sign * (value - limit);
    }

    private double edge(Step step) {
        return sign > 0 ? step.upper() : step.lower();
    }

    void syncPublished(StateCodec codec) {
        open = codec.sync(open);
        openedTs = codec.sync(openedTs);
        dangerTs = codec.sync(dangerTs);
        passed = codec.sync(passed);
    }

    void sync(StateCodec codec) {
        room = codec.sync(room);
        near = codec.sync(near);
        run = codec.sync(run);
        runTs = codec.sync(runTs);
    }
}
