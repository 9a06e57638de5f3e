package dev.armature.stream;

import static dev.armature.stream.ReleasedTeaching.MEMBERS;
import static dev.armature.stream.ReleasedTeaching.ROWS;
import static dev.armature.stream.ReleasedTeaching.ROWS_BEFORE;
import static dev.armature.stream.ReleasedTeaching.SETTINGS;
import static dev.armature.stream.ReleasedTeaching.SPARE;
import static dev.armature.stream.ReleasedTeaching.rows;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.monitor.Monitor;
import dev.armature.stream.topology.Driver;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The present code takes over the {@link ReleasedTeaching} of each release that has one. */
class ReleasedTeachingTest {
    @TempDir
    Path state;

    static List<Path> releases() throws IOException {
        return Release.foldersWith(ReleasedTeaching.FILE);
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theGroupStillSuspectsTheMemberThatDriftedAndItsIncidentGoesOn(Path release) throws IOException {
        ReleasedStores.Stopped stopped = ReleasedTeaching.read(release).stopped();
        assertThat(Driver.openIncidents(stopped.events())).anyMatch(id -> id.endsWith("/disagreement"));
        try (Driver driver = stopped.upgrade(SETTINGS, state)) {
            driver.send(
                    ReleasedTeaching.BY_GROUP,
                    new TestRecord<>(stopped.waiting().key(), stopped.waiting().value()));
            driver.send(rows(ROWS_BEFORE, ROWS_BEFORE + 1).subList(0, MEMBERS - 1));
            driver.send(rows(ROWS_BEFORE + 1, ROWS));

            List<JsonNode> peers = driver.read("peers");
            assertThat(peers).hasSize(MEMBERS * (ROWS - ROWS_BEFORE));
            assertThat(peers.stream().filter(peer -> peer.get("suspect").asInt() == 1))
                    .hasSize(ROWS - ROWS_BEFORE)
                    .allMatch(peer -> peer.get("series").asText().equals("pump/2"));
            assertThat(driver.read("events", "incident")).noneMatch(id -> id.endsWith("/disagreement"));
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void onlyTheCommandThatWasWaitingIsApplied(Path release) throws IOException {
        ReleasedStores.Stopped stopped = ReleasedTeaching.read(release).stopped();
        assertThat(commanded(stopped.events())).containsOnly("pump/2");
        try (Driver driver = stopped.upgrade(SETTINGS, state)) {
            driver.passSeconds(3);
            driver.send(rows(ROWS_BEFORE, ROWS_BEFORE + 1));

            assertThat(commanded(driver.read("events"))).containsOnly("pump/0");
            assertThat(driver.read("readings", "status")).containsExactly("warming", "ok", "ok", "ok");
            assertThat(driver.records("armature.rejected")).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void aWaitingHistoryAndASavedMonitorJudgeAtOnceAndAlike(Path release) throws IOException {
        ReleasedTeaching released = ReleasedTeaching.read(release);
        Monitor monitor = Monitor.restore("spare", "", released.monitor());
        try (Driver driver = released.stopped().upgrade(SETTINGS, state)) {
            driver.send(SPARE.subList(ROWS_BEFORE, ROWS));

            List<JsonNode> verdicts = driver.read("readings");
            assertThat(verdicts)
                    .allMatch(verdict -> verdict.get("status").asText().equals("ok"));
            assertThat(verdicts.stream().map(verdict -> verdict.get("cleaned").asDouble()))
                    .containsExactlyElementsOf(SPARE.subList(ROWS_BEFORE, ROWS).stream()
                            .map(reading -> monitor.accept(reading.ts(), reading.value())
                                    .verdict()
                                    .cleaned())
                            .toList());
        }
    }

    private static List<String> commanded(List<JsonNode> events) {
        return events.stream()
                .filter(event -> event.get("type").asText().equals("command"))
                .map(event -> event.get("series").asText())
                .toList();
    }
}
