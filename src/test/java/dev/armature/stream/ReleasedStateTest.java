package dev.armature.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.armature.series.Reading;
import dev.armature.stream.topology.StoredTask;
import dev.armature.testing.Sensors;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * {@code src/test/resources/released-state} holds what each release stored. Every later release must carry on from it,
 * so a released file never changes, and no later code can write it again.
 *
 * <ul>
 *   <li>{@code 0.1.0.txt} is a whole store, with a key and a value on each line, in Base64. Commit 0a1058b wrote it.
 *   <li>{@code 0.1.0/} is a {@link Release}, from which {@link UpgradeTest} and {@link UpgradeIT} start. The main code
 *       of commit fe74ba6, which is release 0.1.0 with state version 1, wrote both of its files.
 *   <li>{@code 0.2.0/} is the same for release 0.2.0, with state version 2. The jar of commit f3b8be6, which is that
 *       release, wrote its {@link ReleasedStores}.
 *   <li>{@code 0.3.0/} is the same for release 0.3.0, with state version 3, and has a {@link ReleasedTeaching} too.
 * </ul>
 *
 * <p>To write the folder of the coming release: {@code mvn test -Dtest=ReleasedStateTest -Dfreeze=0.4.0}. The upgrade
 * tests find it by themselves. Then add it to this list, and its digests to the test of them.
 */
class ReleasedStateTest {
    private static final String SETTINGS = "{grace: 2h, rules: [{match: meter, counter: true}]}";
    private static final long HOUR_MS = 3_600_000;
    private static final int STORED_HOURS = 600;
    private static final int LATER_HOURS = 150;

    @BeforeAll
    static void freezeIfAsked(@TempDir Path scratch) throws IOException {
        String name = System.getProperty("freeze");
        if (name != null) {
            Release.write(Release.FOLDER.resolve(name), scratch);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0.1.0.txt, 1587e0e12bffdf3f00c7a63d286e0f0adfe2a5c013737af97ac945a0a12cbe9d",
        "0.1.0/published.json, a3fcebf543dfc137e24e247a50e8ed4b8165ca520f47a6f393f667fb917a772f",
        "0.1.0/topics.json.gz, d0d2d81694d29321c6bb5c5b38c94ffe3b5f283dde31ca7c8cff2c9bcfe1b950",
        "0.2.0/published.json, d123e1f933b1f4de61c6a09decbd9d90773ea05163011c4e7050bc151846f6a9",
        "0.2.0/stores.json.gz, 3fe569d8ed76a55b6dea22a9b69ae57bae852b19b0813cb5d25f6c6f430706d3",
        "0.2.0/topics.json.gz, 098e16d689ad96d446b96ee3338842193188f528f6d5ed00ecde1113b5e31d3b",
        "0.3.0/published.json, 0b68e905fc201e8f83e4d1e7f448d1bbc1b2bec542c031588f1322b595e6dc4b",
        "0.3.0/stores.json.gz, 79d2604cf931254a749305c118abb31b43d05e58fc3ac99e784506ad92bbc928",
        "0.3.0/teaching.json.gz, 3fc62b3706be43a8ecc27a32f1497db0dae8aaa415e42b0ce23eeb60ecb34693",
        "0.3.0/topics.json.gz, d996cbad2d11a14817b38078de3b91c503a6c470cea4d33e9578c3d82dc133f0"
    })
    void aReleasedFileNeverChanges(String file, String sha256) {
        assertThat(Release.FOLDER.resolve(file)).hasDigest("SHA-256", sha256);
    }

    @Test
    void aReleaseCannotBeWrittenTwice(@TempDir Path existing, @TempDir Path scratch) {
        assertThatThrownBy(() -> Release.write(existing, scratch)).isInstanceOf(FileAlreadyExistsException.class);
        assertThat(existing).isEmptyDirectory();
    }

    @Test
    void theFirstReleaseWasStoppedInTheStatesThatTheHistoriesDescribe() throws IOException {
        Map<History, Release.Published> published = Release.read("0.1.0").published();

        published.forEach(
                (history, its) -> assertThat(its.lastModel().path("period_ms").asLong())
                        .as(history.series)
                        .isEqualTo(history.periodMs()));
        assertThat(published.get(History.WARMING).modelVersion()).isZero();
        assertThat(published.get(History.WARMING).slots()).isBetween(10, 50);
        assertThat(published.get(History.SHIFTED).slots()).isZero();
        assertThat(types(published.get(History.SHIFTED))).contains("level_shift");
        assertThat(types(published.get(History.STUCK))).endsWith("stuck");
        assertThat(published.get(History.STUCK).slots()).isZero();
        assertThat(published.get(History.JUST_STUCK).inSlots().events()).endsWith("stuck");
        assertThat(types(published.get(History.SILENT))).containsExactly("silent");
        assertThat(published.get(History.CONSTANT).lastModel().get("status").asText())
                .isEqualTo("constant");
        assertThat(published.get(History.INTEGRATED).lastModel().get("d").asInt())
                .isOne();
        assertThat(published
                        .get(History.NAMED_ESTIMATOR)
                        .lastModel()
                        .get("estimator")
                        .asText())
                .isEqualTo("tra");
        int held = History.HELD.before().size() - published.get(History.HELD).verdicts();
        assertThat(published.get(History.HELD).slots()).isBetween(1, held - 1);
        assertThat(published.get(History.EVENTFUL).inSlots().events()).contains("alert", "level_shift");
        assertThat(published.get(History.EVENTFUL).inSlots().models()).isPositive();
        assertThat(published.get(History.OFTEN_REFITTED).inSlots().models()).isGreaterThan(24);
    }

    private static List<String> types(Release.Published published) {
        return published.events().stream()
                .map(event -> event.get("type").asText())
                .toList();
    }

    static Stream<Path> releases() throws IOException {
        try (Stream<Path> files = Files.list(Release.FOLDER)) {
            return files.filter(file -> file.toString().endsWith(".txt")).sorted().toList().stream();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void eachSeriesCarriesOnWithItsHistory(Path release) throws IOException {
        StoredTask task = new StoredTask();
        for (String line : Files.readAllLines(release)) {
            String[] entry = line.split(" ", -1);
            task.store.put(
                    Bytes.wrap(Base64.getDecoder().decode(entry[0])),
                    Base64.getDecoder().decode(entry[1]));
        }
        task.start(SETTINGS).send(hours(STORED_HOURS, STORED_HOURS + LATER_HOURS));

        assertThat(task.meters.counter("armature.series.resets").count()).isZero();
        assertThat(task.values("readings")).hasSize(2 * LATER_HOURS);
        int outliers = 0;
        for (String record : task.values("readings")) {
            JsonNode verdict = new ObjectMapper().readTree(record);
            assertThat(verdict.get("status").asText()).isEqualTo("ok");
            // The noise has a deviation of 1, and a few glitches of 15.
            assertThat(verdict.get("upper").asDouble() - verdict.get("lower").asDouble())
                    .isBetween(3.0, 30.0);
            outliers += verdict.get("outlier").asInt();
        }
        assertThat(outliers).isBetween(1, 20);
        assertThat(task.values("models"))
                .allMatch(model -> model.contains("\"n\":512"))
                .anyMatch(model -> model.contains("\"meter\""))
                .anyMatch(model -> model.contains("\"period_ms\":86400000"));
    }

    /** A series with a daily cycle, and a counter. */
    private static List<Reading> hours(int from, int to) {
        List<Reading> noise = Sensors.inTurn(3, STORED_HOURS + LATER_HOURS, 1);
        List<Reading> readings = new ArrayList<>();
        double total = 0;
        for (int hour = 0; hour < to; hour++) {
            long ts = Sensors.START + HOUR_MS * hour;
            total += 3600 * (100 + noise.get(3 * hour + 2).value());
            if (hour >= from) {
                double cycle = 10 * StrictMath.sin(2 * Math.PI * hour / 24);
                readings.add(
                        new Reading("daily", ts, cycle + noise.get(3 * hour + 1).value()));
                readings.add(new Reading("meter", ts, total));
            }
        }
        return readings;
    }
}
