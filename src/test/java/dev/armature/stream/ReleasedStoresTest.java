package dev.armature.stream;

import static dev.armature.stream.ReleasedStores.DATA;
import static dev.armature.stream.ReleasedStores.KEYED_BEFORE;
import static dev.armature.stream.ReleasedStores.KEYED_READINGS;
import static dev.armature.stream.ReleasedStores.send;
import static dev.armature.stream.ReleasedStores.valueAt;
import static dev.armature.testing.Encoders.metric;
import static dev.armature.testing.Encoders.session;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.tahu.message.model.MetricDataType.Int32;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.stream.topology.Driver;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The present code takes over the {@link ReleasedStores} of each release that has them. */
class ReleasedStoresTest {
    @TempDir
    Path state;

    static List<Path> releases() throws IOException {
        return Release.foldersWith(ReleasedStores.FILE);
    }

    @ParameterizedTest
    @MethodSource("releases")
    void birthsStillNameTheDataAndHeldDataComesOutOnce(Path release) throws IOException {
        ReleasedStores.Stopped stopped = ReleasedStores.read(release).sparkplug();
        try (Driver driver = stopped.upgrade(ReleasedStores.SPARKPLUG, state)) {
            driver.send(
                    ReleasedStores.BY_NODE,
                    new TestRecord<>(stopped.waiting().key(), stopped.waiting().value()));
            ReleasedStores.sendData(driver, DATA + 2);
            send(driver, "NBIRTH/early", 0, 0, metric("b", 1, Int32, 41));
            driver.passSeconds(10);

            assertThat(fields(driver.read("readings"), "series", "value", "status"))
                    .containsExactly(
                            "g/n/d/a " + valueAt(DATA + 1) + ".0 ok",
                            "g/n/d/a " + valueAt(DATA + 2) + ".0 ok",
                            "g/early/b 41.0 warming",
                            "g/early/b 42.0 warming");
            assertThat(driver.records("armature.rejected")).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void sessionsAndDeathsAreRemembered(Path release) throws IOException {
        ReleasedStores.Stopped stopped = ReleasedStores.read(release).sparkplug();
        try (Driver driver = stopped.upgrade(ReleasedStores.SPARKPLUG, state)) {
            send(driver, "NDEATH/n", 0, null, session(4));
            send(driver, "DBIRTH/n/dead", DATA + 1, DATA + 4, metric("a", 3, Int32, 0));
            driver.passSeconds(10);
            String incident = stopped.events().get(0).get("incident").asText();
            assertThat(fields(driver.read("events"), "type", "incident"))
                    .containsExactly("recovered " + incident, "resolved " + incident);

            send(driver, "NDEATH/n", 0, null, session(5));
            driver.passSeconds(10);
            assertThat(fields(driver.read("events"), "type", "series"))
                    .containsExactlyInAnyOrder("silent g/n/own", "silent g/n/d/a", "silent g/n/dead/a");
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void storedAndWaitingClaimsStillRevealASplitSeries(Path release) throws IOException {
        ReleasedStores.Stopped stopped = ReleasedStores.read(release).keyed();
        try (Driver driver = stopped.upgrade(ReleasedStores.KEYED, state)) {
            driver.send(
                    ReleasedStores.CLAIMS,
                    new TestRecord<>(stopped.waiting().key(), stopped.waiting().value()));
            byte[] byAnotherPartition =
                    ByteBuffer.wrap(stopped.waiting().value()).putInt(1, 2).array();
            for (String series : List.of("s0", "new", "unclaimed")) {
                driver.send(ReleasedStores.CLAIMS, new TestRecord<>(series.getBytes(UTF_8), byAnotherPartition));
            }

            assertThat(driver.meters.counter("armature.series.split").count()).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void keyedSeriesStayWarmAndALimitsIncidentIsResolved(Path release) throws IOException {
        ReleasedStores.Stopped stopped = ReleasedStores.read(release).keyed();
        List<String> open = Driver.openIncidents(stopped.events());
        try (Driver driver = stopped.upgrade(ReleasedStores.KEYED.replace("above: 10", "above: 99"), state)) {
            driver.send(KEYED_READINGS.subList(KEYED_BEFORE, KEYED_READINGS.size()));

            assertThat(driver.read("readings", "status"))
                    .hasSize(KEYED_READINGS.size() - KEYED_BEFORE)
                    .containsOnly("ok");
            assertThat(driver.read("forecasts")).isNotEmpty();
            assertThat(fields(driver.read("events"), "type", "incident"))
                    .contains("resolved "
                            + open.stream()
                                    .filter(id -> id.endsWith("/above"))
                                    .findFirst()
                                    .orElseThrow());
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void ignoringAllSeriesResolvesTheirIncidentsAndGivesUpTheirClaims(Path release) throws IOException {
        ReleasedStores.Stopped stopped = ReleasedStores.read(release).keyed();
        try (Driver driver = stopped.upgrade("{repartition: false, ignore: true}", state)) {
            assertThat(driver.stored("claims")).hasSize(2);
            driver.passSeconds(2);

            assertThat(driver.read("events", "incident")).hasSize(2).isEqualTo(Driver.openIncidents(stopped.events()));
            assertThat(driver.stored("claims")).isEmpty();
        }
    }

    private static List<String> fields(List<JsonNode> records, String... names) {
        return records.stream()
                .map(record -> String.join(
                        " ",
                        Stream.of(names).map(name -> record.get(name).asText()).toList()))
                .toList();
    }
}
