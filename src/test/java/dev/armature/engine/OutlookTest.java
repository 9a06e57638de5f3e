package dev.armature.engine;

import static dev.armature.series.Event.Type.APPROACHING;
import static dev.armature.series.Event.Type.BEYOND_LIMIT;
import static dev.armature.series.Event.Type.RESOLVED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.armature.series.Event;
import dev.armature.series.ForecastPath.Step;
import dev.armature.series.Wording;
import dev.armature.testing.Rules;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forecasts and warnings of everyday kinds of series: disks, monthly figures, amounts, weather and flags. */
class OutlookTest {
    private static final int DAY = 288;

    private final Random random = new Random(1);

    @Test
    void aDiskWhoseCleanUpStopsIsWarnedOfHalfADayAheadAndAgainWhenItIsFull() {
        int full = 720 + 375;
        List<Event> events = ofLimits(Judged.of(
                full + 10,
                t -> 5 - 0.012 * (t < 720 ? t % 72 : t - 720) + 0.005 * random.nextGaussian(),
                "warn-below: 0.5",
                "forecast-horizon: 1d"));

        // Until it has seen a few clean-ups, the series may well be warned of.
        assertThat(events)
                .filteredOn(event -> event.ts() > 360 * Judged.STEP)
                .satisfiesExactly(
                        warning -> {
                            assertThat(warning.type()).isEqualTo(APPROACHING);
                            assertThat(full - warning.ts() / Judged.STEP).isBetween(DAY / 2L, (long) DAY);
                        },
                        crossing -> {
                            assertThat(crossing.type()).isEqualTo(BEYOND_LIMIT);
                            assertThat(crossing.onset() / Judged.STEP).isCloseTo(full, within(1L));
                            assertThat(crossing.ts() - crossing.onset()).isEqualTo(2 * Judged.STEP);
                        });
    }

    @Test
    void eachJumpOverALimitIsOneIncidentThatSaysItWasPassed() {
        List<Event> events = ofLimits(Judged.of(
                1000, t -> (t > 300 && t % 400 < 60 ? 95 : 50) + random.nextGaussian(), "warn-above: 90"));

        assertThat(events)
                .extracting(Event::type)
                .containsExactly(APPROACHING, BEYOND_LIMIT, RESOLVED, APPROACHING, BEYOND_LIMIT, RESOLVED);
        assertThat(events.subList(0, 3))
                .extracting(Event::incident)
                .containsOnly(events.get(0).incident());
        assertThat(events.get(1).size()).isCloseTo(5, within(3.0));
        assertThat(events.get(2).message()).contains("back within its upper limit of 90");
    }

    @Test
    void aWarningIsASentenceWithItsTimeInTheZoneOfTheSeries() {
        Event warning = Judged.of(
                        600, t -> 40 + 0.1 * t + 0.1 * random.nextGaussian(), "warn-above: 90", "zone: Asia/Tokyo")
                .events(APPROACHING)
                .get(0);

        String due = Wording.time(warning.ts() + Math.round(1000 * warning.size()), ZoneId.of("Asia/Tokyo"));
        assertThat(warning.message())
                .startsWith("The series is expected to reach its upper limit of 90 in about ")
                .contains(", around " + due + "; it is now at ");
    }

    @Test
    void anUnforeseenCrossingSaysThatTheLimitIsReached() {
        assertThat(Judged.of(10, t -> 100, "warn-above: 90").events(APPROACHING))
                .extracting(Event::message)
                .containsExactly("The series has reached its upper limit of 90; it is now at 100.");
    }

    @Test
    void aSeriesWithNoModelYetIsToldToBeBeyondItsLimit() {
        assertThat(Judged.of(10, t -> 100, "warn-above: 90").events(BEYOND_LIMIT))
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"2010-01-01, 1, UTC", "2010-01-31, 1, Europe/Oslo", "2010-03-15, 3, America/Chicago"})
    void calendarStepsKeepTheirDayAndTheirYear(LocalDate start, int months, ZoneId zone) {
        int turn = 12 / months;
        int n = 12 * turn + 2;
        IntToLongFunction time = t -> start.plusMonths((long) months * t)
                .atStartOfDay(zone)
                .toInstant()
                .toEpochMilli();
        IntToDoubleFunction truth = t -> (100 + 2.0 * months * t) * (1 + 0.2 * Math.sin(2 * Math.PI * t / turn));
        List<Step> steps = path(
                n,
                time,
                t -> truth.applyAsDouble(t) * (1 + 0.01 * random.nextGaussian()),
                "zone: " + zone,
                "forecast-horizon: 365d");

        double error = 0;
        double errorOfLastYear = 0;
        for (Step step : steps) {
            int t = n - 1 + step.number();
            assertThat(step.ts()).isEqualTo(time.applyAsLong(t));
            error += Math.abs(step.expected() - truth.applyAsDouble(t));
            errorOfLastYear += Math.abs(truth.applyAsDouble(t - turn) - truth.applyAsDouble(t));
        }
        assertThat(steps).hasSize(turn);
        assertThat(error).isLessThan(errorOfLastYear);
    }

    @Test
    void stepsOfThirtyDaysAreNotMonths() {
        long stepMs = Duration.ofDays(30).toMillis();

        assertThat(path(40, t -> t * stepMs, t -> random.nextGaussian(), "forecast-horizon: 6"))
                .hasSize(6)
                .allSatisfy(step -> assertThat(step.ts()).isEqualTo((39 + step.number()) * stepMs));
    }

    @Test
    void anAmountThatWasAlwaysPositiveStaysSo() {
        assertThat(path(500, t -> Math.exp(3 + 0.9 * random.nextGaussian()), "forecast-horizon: 12"))
                .hasSize(12)
                .allSatisfy(step -> assertThat(step.lower()).isBetween(0.0, step.expected()));
    }

    @ParameterizedTest
    @CsvSource({"valid-min: -40", "warn-below: -2"})
    void aSettingBelowZeroLetsAPathCrossIt(String setting) {
        List<Step> steps = path(300, t -> 32 - 0.1 * t + 0.05 * random.nextGaussian(), setting, "forecast-horizon: 60");

        assertThat(steps.get(59).expected()).isCloseTo(-3.9, within(1.0));
    }

    @Test
    void aShortPastGivesNoIntervalOverTwiceItsRange() {
        for (int round = 0; round < 5; round++) {
            double[] x = new double[2 * DAY];
            for (int t = 1; t < x.length; t++) {
                x[t] = x[t - 1] + random.nextGaussian() + 0.5 * Math.sin(2 * Math.PI * t / DAY);
            }
            DoubleSummaryStatistics seen = Arrays.stream(x).summaryStatistics();

            assertThat(path(x.length, t -> x[t], "forecast-horizon: 2d"))
                    .hasSize(2 * DAY)
                    .allSatisfy(step -> assertThat(step.upper() - step.lower())
                            .isBetween(0.0, 2.000001 * (seen.getMax() - seen.getMin())));
        }
    }

    @Test
    void aFlagIsForetoldAmongItsStates() {
        for (int round = 0; round < 5; round++) {
            double[] x = new double[800];
            x[0] = 1;
            for (int t = 1; t < x.length; t++) {
                x[t] = random.nextInt(60) == 0 ? 11 - x[t - 1] : x[t - 1];
            }
            List<Step> steps = path(x.length, t -> x[t], "forecast-horizon: 48");

            assertThat(steps).allSatisfy(step -> {
                assertThat(step.expected()).isBetween(step.lower(), step.upper());
                assertThat(List.of(step.lower(), step.upper())).isSubsetOf(1.0, 10.0);
            });
            assertThat(steps.get(47).upper() - steps.get(47).lower()).isEqualTo(9);
        }
    }

    private static List<Event> ofLimits(Judged judged) {
        return judged.events().stream()
                .filter(event -> event.incident().matches(".*/(above|below)"))
                .toList();
    }

    private static List<Step> path(int n, IntToDoubleFunction value, String... settings) {
        return path(n, t -> Judged.STEP * t, value, settings);
    }

    private static List<Step> path(int n, IntToLongFunction time, IntToDoubleFunction value, String... settings) {
        Series series = new Series("s", Rules.of(settings));
        series.withholdPaths();
        for (int t = 0; t < n; t++) {
            series.accept(time.applyAsLong(t), value.applyAsDouble(t));
        }
        return Objects.requireNonNull(series.forecast()).steps();
    }
}
