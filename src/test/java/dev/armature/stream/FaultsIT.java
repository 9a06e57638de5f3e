package dev.armature.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.local.EmbeddedBroker;
import dev.armature.series.Reading;
import dev.armature.stream.running.Service;
import dev.armature.testing.Program;
import dev.armature.testing.Sensors;
import dev.armature.testing.Wait;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Real processes are killed, frozen and moved under load, and the committed records must equal what {@code scan}
 * prints. The Maven profile {@code faults} runs the long version, which has a group and commands too; {@code
 * -Dfaults.seed=N} chooses other moments.
 */
class FaultsIT {
    static final boolean LONG = Boolean.getBoolean("faults.long");
    static final long SEED = Long.getLong("faults.seed", 1);
    private static final int TRANSACTION_TIMEOUT_MS = 4000;
    static final int PAST_THE_TIMEOUT_MS = TRANSACTION_TIMEOUT_MS + 1500;

    /** Short timeouts let Kafka notice a dead instance soon. They change nothing else. */
    private static final String IMPATIENT = """
            grace: 2s
            %s
            kafka:
              session.timeout.ms: 3000
              heartbeat.interval.ms: 300
              transaction.timeout.ms: %d
              max.poll.records: 200
            """.formatted(LONG ? Load.GROUP_AND_COMMANDS : "", TRANSACTION_TIMEOUT_MS);

    private static final Map<String, String> IMPATIENT_BROKER = Map.of(
            "group.min.session.timeout.ms", "1000",
            "broker.session.timeout.ms", "3000",
            "transaction.abort.timed.out.transaction.cleanup.interval.ms", "500");

    private final Random random = new Random(SEED);

    @TempDir
    Path directory;

    private EmbeddedBroker broker;

    @BeforeEach
    void startBroker() throws IOException {
        broker = EmbeddedBroker.start(0, directory.resolve("kafka"), IMPATIENT_BROKER);
    }

    @AfterEach
    void stopBroker() {
        broker.close();
    }

    static List<Boolean> ways() {
        return LONG ? List.of(true, false) : List.of(true);
    }

    @ParameterizedTest(name = "repartition: {0}")
    @MethodSource("ways")
    void killsAFreezeAndABrokerRestartChangeNoRecord(boolean repartition) throws IOException {
        try (Run run = new Run("kill", broker.bootstrap(), directory, IMPATIENT + "repartition: " + repartition);
                Load load = new Load(run, SEED)) {
            for (int kill = 0; kill < (LONG ? 25 : 2); kill++) {
                Program instance = run.start("a");
                // Most die at work; some while they start or restore.
                if (kill % 4 != 3) {
                    run.awaitProgress();
                }
                if (LONG) {
                    load.forgetOneMore();
                }
                Wait.millis(random.nextInt(kill % 4 == 3 ? 6000 : 1000));
                instance.kill();
                if (kill % 3 == 1) {
                    Utils.delete(directory.resolve("a").toFile());
                }
            }
            Program instance = run.start("a");
            for (int round = 0; round < (LONG ? 3 : 1); round++) {
                run.awaitProgress();
                Wait.millis(random.nextInt(200));
                instance.signal("STOP");
                Wait.millis(PAST_THE_TIMEOUT_MS);
                instance.signal("CONT");

                run.awaitProgress();
                broker.close();
                broker = EmbeddedBroker.start(broker.port(), directory.resolve("kafka"), IMPATIENT_BROKER);
            }
            run.awaitProgress();
            load.finishAndCompare(instance);
        }
    }

    @Test
    void aTransactionThatTimesOutJustBeforeItsCommitIsDoneAgain() throws IOException {
        List<Reading> readings = Sensors.inTurn(8, 150, SEED);
        String stalling = "kafka: {transaction.timeout.ms: %d, default.client.supplier: %s}"
                .formatted(TRANSACTION_TIMEOUT_MS, StallingClients.class.getName());
        try (Run run = new Run("stall", broker.bootstrap(), directory, "")) {
            run.topics.create(run.input, 2);
            run.send(readings);
            MeterRegistry meters = new SimpleMeterRegistry();
            try (Service service = Service.start(run.settingsWith(stalling), meters)) {
                Wait.until(
                        () -> "all verdicts",
                        () -> service.failure().isDone()
                                || run.topics.read(run.topic("readings")).size() >= readings.size());
                assertThat(service.failure()).isNotDone();
            }
            assertThat(meters.get("armature.readings").counters().stream()
                            .mapToDouble(Counter::count)
                            .sum())
                    .as("verdicts, with those that were aborted")
                    .isGreaterThan(readings.size());
            run.assertTopicsEqualScanOf(readings, "readings", "models");
        }
    }

    @Test
    void aSecondInstanceJoinsAndTheFirstLeavesUnderLoad() throws IOException {
        try (Run run = new Run("move", broker.bootstrap(), directory, IMPATIENT);
                Load load = new Load(run, SEED)) {
            Program first = run.start("a", "kafka.num.standby.replicas=1");
            run.awaitProgress();
            Wait.millis(LONG ? 20_000 : 0);
            Program second = run.start("b", "kafka.num.standby.replicas=1");
            second.awaitText("Running as");
            Wait.millis(LONG ? 20_000 : 500);
            run.awaitProgress();

            long leftMs = System.currentTimeMillis();
            first.signal("TERM");
            long pauseMs = run.longestPauseMs(leftMs + (LONG ? 15_000 : 3000));
            System.out.println("With a standby, the longest pause of a series was " + pauseMs + " ms");
            assertThat(first.exitCode()).isEqualTo(128 + 15);
            load.finishAndCompare(second);
        }
    }

    @Test
    void manySeriesReachTheirFirstFitTogetherWithoutLosingATransaction() throws IOException {
        int series = LONG ? 10_000 : 300;
        List<Reading> readings = Sensors.inTurn(series, 105, SEED);
        try (Run run = new Run("burst", broker.bootstrap(), directory, "")) {
            run.topics.create(run.input, 2);
            run.send(readings);
            Program instance = run.start("a");
            run.awaitReadings(readings.size());
            instance.terminate();

            assertThat(instance.err()).doesNotContain("WARN", "ERROR");
            assertThat(run.topics.readToEnd(run.topic("models")).stream()
                            .map(model -> new Bytes(model.key()))
                            .distinct())
                    .hasSize(series);
            run.assertTopicsEqualScanOf(readings, "readings", "models");
        }
    }
}
