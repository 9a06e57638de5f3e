package dev.armature.stream;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.armature.series.Reading;
import dev.armature.testing.Program;
import dev.armature.testing.Sensors;
import dev.armature.testing.Topics;
import dev.armature.testing.Wait;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Sends readings without pause while a test makes its faults. Pairs of them are swapped, for the grace to mend. */
final class Load implements AutoCloseable {
    private static final int SERIES = 24;
    private static final int MAX_STEPS = 40_000;

    /** What a grace of 2 s leaves held at the end, at one reading a second. */
    private static final int HELD = 2 * SERIES;

    /**
     * A group takes a command at the row that it has reached, which under load need not be where the series is. So that
     * {@code scan} can be compared, the commands go to series that are in no group.
     */
    static final String GROUP_AND_COMMANDS =
            "commands: true\nrules: [{match: 's2*', group: none}, {match: '*', group: all}]";

    private static final List<String> LONERS = List.of("s2", "s20", "s21", "s22", "s23");

    private final Run run;
    private final List<Reading> readings;
    private final CompletableFuture<Integer> sent;
    private volatile boolean stopped;
    private int commands;

    Load(Run run, long seed) {
        this.run = run;
        readings = Sensors.inTurn(SERIES, MAX_STEPS, seed);
        run.topics.create(run.input, 3);
        sent = CompletableFuture.supplyAsync(this::send);
    }

    private int send() {
        int from = 0;
        for (; !stopped && from < readings.size(); from += 2 * SERIES) {
            List<Reading> twoSteps = new ArrayList<>(readings.subList(from, from + 2 * SERIES));
            Collections.reverse(twoSteps);
            run.send(twoSteps);
            Wait.millis(50);
        }
        return from;
    }

    /** Applied twice or not at all, this would move the series' warm-up. */
    void forgetOneMore() {
        String series = LONERS.get(commands++ % LONERS.size());
        String json = "{\"series\":\"%s\",\"command\":\"forget\"}".formatted(series);
        run.topics.send(List.of(Topics.message(run.topic("commands"), series, json)));
    }

    /** Lets the instance finish and stop, then compares the topics with {@code scan}. */
    void finishAndCompare(Program instance) throws IOException {
        stopped = true;
        List<Reading> released = readings.subList(0, sent.join() - HELD);
        run.awaitReadings(released.size());
        if (commands > 0) {
            run.scanWith(appliedCommands());
        }
        if (run.settingsWith("").hasGroups()) {
            run.topics.await(run.topic("peers"), released.size() / SERIES * (SERIES - LONERS.size()));
            run.assertTopicsEqualScanOf(released, "peers");
        }
        instance.terminate();
        run.assertTopicsEqualScanOf(released, "readings", "models");
    }

    /** Each with the sensor time at which its event says that it was applied. */
    private List<String> appliedCommands() throws IOException {
        List<String> applied = new ArrayList<>();
        for (String record : Topics.values(run.topics.readToEnd(run.topic("events")))) {
            JsonNode event = new ObjectMapper().readTree(record);
            if (event.get("type").asText().equals("command")) {
                applied.add("{\"series\":%s,\"command\":\"forget\",\"ts\":%s}"
                        .formatted(event.get("series"), event.get("ts")));
            }
        }
        assertThat(applied).hasSize(commands);
        return applied;
    }

    @Override
    public void close() {
        stopped = true;
    }
}
