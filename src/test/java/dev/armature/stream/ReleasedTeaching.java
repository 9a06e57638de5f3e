package dev.armature.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.armature.format.message.Commands;
import dev.armature.monitor.Monitor;
import dev.armature.series.Reading;
import dev.armature.stream.topology.Driver;
import dev.armature.testing.Related;
import dev.armature.testing.Sensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * What a release left behind with groups and commands on, and what its {@link Monitor} saved: the file {@code
 * teaching.json.gz} of its folder. Released state was made from these very messages, so never change them.
 *
 * <p>The member {@code pump/2} has drifted, and that is marked as a fault. Two commands are in the log and yet to take
 * effect: to forget {@code pump/0}, and the history of {@code spare}, which has had no live reading.
 */
@SuppressWarnings("ArrayRecordComponent") // Only passed on, never compared.
record ReleasedTeaching(ReleasedStores.Stopped stopped, byte[] monitor) {
    static final String FILE = "teaching.json.gz";
    static final String SETTINGS = "{commands: true, min-silence: 1h, rules: [{match: '*/*', group: $1}]}";
    static final String BY_GROUP = "armature-by-group-repartition";
    static final int MEMBERS = 4;

    /** The release took the rows before this. The last member's sample of this one was on its way to the group. */
    static final int ROWS_BEFORE = 600;

    static final int ROWS = 900;

    /** The monitor, and with it the history of {@code spare}, has had the first {@link #ROWS_BEFORE}. */
    static final List<Reading> SPARE = Sensors.inTurn(2, ROWS, 1).stream()
            .filter(reading -> reading.series().equals("s1"))
            .map(reading -> new Reading("spare", reading.ts(), reading.value()))
            .toList();

    private static final List<Reading> PUMP =
            Related.readings("pump", Related.biased(Related.table(ROWS, MEMBERS, 1), 2, 450, 100, 40));

    static List<Reading> rows(int from, int to) {
        return PUMP.subList(MEMBERS * from, MEMBERS * to);
    }

    static ReleasedTeaching read(Path folder) throws IOException {
        return GzippedJson.read(folder.resolve(FILE), new TypeReference<>() {});
    }

    static void write(Path folder, Path scratch) throws IOException {
        Monitor monitor = Monitor.of("spare");
        SPARE.subList(0, ROWS_BEFORE).forEach(reading -> monitor.accept(reading.ts(), reading.value()));
        try (Driver driver = new Driver(SETTINGS, scratch)) {
            driver.send(rows(0, 1));
            driver.passSeconds(35); // A new group waits for more members.
            driver.send(rows(1, ROWS_BEFORE - 10));
            command(driver, "{\"series\": \"pump/2\", \"command\": \"fault\", \"by\": \"Kim\"}".getBytes(UTF_8));
            driver.passSeconds(1);
            driver.send(rows(ROWS_BEFORE - 10, ROWS_BEFORE));
            command(driver, Commands.toJson(new Commands.History("spare", false, monitor.save(), new byte[0]), "Kim"));
            command(driver, "{\"series\": \"pump/0\", \"command\": \"forget\"}".getBytes(UTF_8));
            ReleasedStores.Stopped stopped = ReleasedStores.stop(
                    driver,
                    List.of("series", "groups", "commands"),
                    BY_GROUP,
                    () -> driver.send(rows(ROWS_BEFORE, ROWS_BEFORE + 1)));
            GzippedJson.write(folder.resolve(FILE), new ReleasedTeaching(stopped, monitor.save()));
        }
    }

    private static void command(Driver driver, byte[] json) {
        driver.send("armature.commands", json, Sensors.START);
    }
}
