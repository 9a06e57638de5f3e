package dev.armature.engine;

import static dev.armature.engine.Judged.STEP;
import static dev.armature.series.Event.Type.ALERT;
import static dev.armature.series.Event.Type.RECOVERED;
import static dev.armature.series.Event.Type.RESOLVED;
import static dev.armature.series.Event.Type.STUCK;
import static dev.armature.series.Event.Type.UNUSABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.armature.series.Event;
import dev.armature.series.Quality;
import dev.armature.series.Verdict;
import dev.armature.testing.FaultTrial;
import dev.armature.testing.SensorFault;
import dev.armature.testing.Simulated;
import dev.armature.testing.SimulatedSensor;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Faults that last are told, doubted throughout, and leave no trace. */
class ProbationTest {
    private final Random random = new Random(1);
    private final double[] noise = Simulated.ar(0.9).series(6000, random);

    /** A river's temperature, to two decimals. */
    private double river(int t) {
        return Math.rint(1200 + 300 * Math.sin(Math.PI * t / 144) + 6 * noise[t]) / 100;
    }

    private static double goodShare(Judged judged, int from, int to) {
        return judged.verdicts(from, to).stream()
                        .filter(verdict -> verdict.quality() == Quality.GOOD)
                        .count()
                / (double) (to - from);
    }

    @ParameterizedTest
    @EnumSource(SensorFault.class)
    void eachKindOfFaultIsToldAndDoubtedAndBlindsNothing(SensorFault fault) {
        List<FaultTrial> trials = IntStream.range(0, 10)
                .mapToObj(seed -> {
                    Random draws = new Random(seed);
                    SimulatedSensor sensor = seed % 2 == 0 ? SimulatedSensor.TEMPERATURE : SimulatedSensor.PRESSURE;
                    return FaultTrial.of(sensor.readings(FaultTrial.READINGS, draws), fault, draws);
                })
                .toList();

        assertThat(trials).filteredOn(FaultTrial::isTold).hasSizeGreaterThanOrEqualTo(9);
        assertThat(trials).filteredOn(FaultTrial::isBlinded).isEmpty();
        assertThat(FaultTrial.mean(trials, FaultTrial::doubtedAfter)).isLessThan(0.02);
        if (!fault.mayBeTrue()) {
            assertThat(FaultTrial.mean(trials, FaultTrial::doubted)).isGreaterThan(0.85);
        }
    }

    @Test
    void afterARavingSensorTheBandIsThatOfAGapAndASmallFaultIsFlagged() {
        Random raving = new Random(2);
        Judged faulty = Judged.of(
                4000, t -> t >= 2000 && t < 3000 ? 380 + 7619 * raving.nextDouble() : river(t) - (t == 3200 ? 1 : 0));
        Judged gap = Judged.of(4000, t -> t >= 2000 && t < 3000 ? Double.NaN : river(t));

        assertThat(goodShare(faulty, 2000, 3000)).isZero();
        assertThat(width(faulty.at(3150)) / width(gap.at(3150))).isBetween(0.7, 1.4);
        assertThat(faulty.flags(3020)).containsExactly(3200);
    }

    @Test
    void aFreezeThatGlitchesNowAndThenIsStillAFreeze() {
        Judged judged = Judged.of(3000, t -> t < 2000 ? river(t) : river(2000) + (t % 200 == 199 ? 5 : 0));

        for (int glitch = 2199; glitch < 2900; glitch += 200) {
            assertThat(goodShare(judged, glitch + 15, glitch + 200)).isZero();
        }
    }

    private static double width(Verdict verdict) {
        return verdict.upper() - verdict.lower();
    }

    @Test
    void aSensorAtOneHertzIsStillDoubtedAfterThousandsOfWrongReadings() {
        Judged judged = Judged.of(9000, t -> 1000L * t, t -> noise[t % 6000] + (t < 6000 ? 0 : 1000));

        assertThat(goodShare(judged, 6000, 9000)).isZero();
    }

    @Test
    void aFloodIsToldButNotDoubted() {
        Judged judged = Judged.of(4000, t -> 40 + noise[t] / 10 + 0.02 * Math.max(0, Math.min(t - 3000, 400)));

        assertThat(judged.news(3000)).isNotEmpty();
        assertThat(goodShare(judged, 3000, 4000)).isEqualTo(1);
    }

    @Test
    void anOpenIncidentHidesNoFaultOfAnotherKind() {
        Judged judged = Judged.of(2600, t -> river(t) + (t < 2000 ? 0 : 100) + (t < 2300 ? 0 : random.nextGaussian()));

        assertThat(judged.events(RESOLVED)).allMatch(event -> event.ts() < 2000 * STEP);
        assertThat(judged.events(ALERT))
                .anySatisfy(event -> assertThat(event.ts() / STEP).isEqualTo(2000))
                .anySatisfy(event -> assertThat(event.ts() / STEP).isBetween(2300L, 2320L));
    }

    @Test
    void aFlickerAndAFilledLineAreStuckAndSayWhich() {
        Judged flicker = Judged.of(2400, t -> t < 2000 ? river(t) : river(2000) + 0.01 * random.nextInt(2));
        Judged line = Judged.of(2400, t -> t < 2000 ? river(t) : river(2000) + 0.003 * (t - 2000));

        assertThat(flicker.events(STUCK))
                .singleElement()
                .satisfies(event -> assertThat(event.message()).contains("flicker", "since 1970-01-07 22:"));
        assertThat(line.events(STUCK))
                .singleElement()
                .satisfies(event -> assertThat(event.message()).contains("straight line", "historian"));
    }

    @Test
    void aRunOfErrorCodesIsOneIncidentButTheUsualHolesAreNone() {
        Judged judged = Judged.of(2400, t -> t >= 2000 && t < 2100 ? -9999 : t % 50 > 46 ? Double.NaN : river(t));

        assertThat(judged.events().stream().filter(event -> event.type() != ALERT && event.ts() > 500 * STEP))
                .extracting(Event::type, event -> event.onset() / STEP)
                .containsExactly(tuple(UNUSABLE, 1997L), tuple(RECOVERED, 1997L), tuple(RESOLVED, 1997L));
        assertThat(judged.events(UNUSABLE).get(0).message()).contains("-9999");
    }

    @Test
    void aSensorThatIsOffEveryNightIsToldOnlyAtFirst() {
        Judged judged = Judged.of(6000, t -> t % 288 > 200 ? Double.NaN : noise[t]);

        assertThat(judged.events(UNUSABLE)).hasSizeBetween(1, 2);
    }

    @Test
    void repeatedSpikesOnACoarseSensorAreNotLearntAsNoise() {
        Judged judged = Judged.of(5000, t -> Math.rint(400 + noise[t] / 8) / 10 + (t > 500 && t % 40 == 0 ? 0.8 : 0));

        assertThat(judged.flags(3000)).hasSize(50).allMatch(t -> t % 40 == 0);
    }

    @Test
    void aMeterInKilowattHoursIsJudgedAsInWattHours() {
        double[] total = new double[1500];
        for (int t = 1; t < total.length; t++) {
            total[t] = total[t - 1] + 2 + noise[t] / 10;
        }

        assertThat(goodShare(Judged.of(1500, t -> Math.rint(3000 + total[t]) / 1000, "counter: true"), 400, 1500))
                .isEqualTo(goodShare(Judged.of(1500, t -> Math.rint(3000 + total[t]), "counter: true"), 400, 1500))
                .isGreaterThan(0.99);
    }

    @Test
    void aGaugeThatBeganAtRestMayFlickerToItsNextStep() {
        Judged judged = Judged.of(
                3000, t -> 1000L * t, t -> 32 + (t < 300 ? 0 : Math.rint(noise[t] / 5)) + 0.004 * random.nextInt(2));

        assertThat(goodShare(judged, 800, 3000)).isGreaterThan(0.98);
    }

    @Test
    void aValueThatIsSentOnChangeMayRest() {
        assertThat(Judged.of(2400, t -> river(Math.min(t, 2000)), "on-change: true")
                        .events(STUCK))
                .isEmpty();
        assertThat(Judged.of(2400, t -> river(Math.min(t, 2000))).events(STUCK)).hasSize(1);
    }
}
