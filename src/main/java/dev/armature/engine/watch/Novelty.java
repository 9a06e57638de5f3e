package dev.armature.engine.watch;

import dev.armature.engine.judge.Departure;
import dev.armature.engine.judge.Feature;
import dev.armature.series.SeriesSettings.Direction;
import dev.armature.series.Wording;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Alerts when one of its features leaves what is normal for the series. Real series are full of errors that their model
 * finds unlikely, so the test is not whether a reading is improbable, but whether a similar one has been seen.
 */
record Novelty(Set<Feature> features) implements Detector {
    @Override
    public @Nullable Finding see(Observation seen) {
        Departure furthest = null;
        for (Departure departure : seen.judgement().standing().departures()) {
            if (isWatched(departure, seen)
                    && (furthest == null || Math.abs(departure.margins()) > Math.abs(furthest.margins()))) {
                furthest = departure;
            }
        }
        Departure cause = furthest;
        double score =
                cause == null ? 0 : Math.abs(cause.margins()) * seen.settings().sensitivity();
        return cause != null && score >= 1 ? Finding.alert(seen.ts(), score, () -> describe(cause, seen)) : null;
    }

    /** Noise has no direction, so it is watched only if both are. */
    private boolean isWatched(Departure departure, Observation seen) {
        Direction direction = seen.settings().direction();
        return features.contains(departure.feature())
                && seen.matters()
                && switch (departure.feature()) {
                    case MEAN_STEP -> direction == Direction.BOTH;
                    case ERROR_SIZE -> direction.covers(seen.error());
                    default -> direction.covers(departure.margins());
                };
    }

    private static String describe(Departure departure, Observation seen) {
        boolean isHigh = departure.margins() > 0;
        double detail = departure.value() == departure.edge()
                ? seen.prediction().usualScale()
                : departure.value() - departure.edge();
        String figure = Wording.number(departure.value(), detail);
        String edge = Wording.number(departure.edge(), detail);
        String usual = switch (departure.place()) {
            case BEYOND_RANGES -> "for this sensor it is normally " + edge + (isHigh ? " at most" : " at least");
            case BETWEEN_RANGES -> "the nearest that is usual for this sensor is " + edge;
            case MARKED -> "such readings were marked as a fault";
        };
        String when = "At " + seen.time(seen.ts());
        String compare = ". Check the process, and compare the sensor with another.";
        return switch (departure.feature()) {
            case LEVEL, VALUE -> when + " the value was " + figure + "; " + usual + compare;
            case OFF_CYCLE ->
                when + " the value was " + Wording.number(seen.value(), detail) + ", which is unusually "
                        + (isHigh ? "high" : "low") + " for that time" + compare;
            case MEAN_LEVEL -> when + " the mean of the latest readings was " + figure + "; " + usual + compare;
            case MEAN_STEP ->
                when + " the value was moving by " + figure + " from one reading to the next; " + usual + ". "
                        + (isHigh ? Finding.CHECK_NOISE : Finding.CHECK_QUIET);
            case ERROR_SIZE ->
                when + " the value was " + seen.inWords() + ". That is a jump of " + figure + "; " + usual + ". "
                        + Finding.CHECK_JUMP;
        };
    }
}
