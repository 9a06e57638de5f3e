package dev.armature.stream;

import static dev.armature.testing.Encoders.metric;
import static dev.armature.testing.Encoders.session;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eclipse.tahu.message.model.MetricDataType.Int32;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.series.Reading;
import dev.armature.stream.topology.Driver;
import dev.armature.testing.Encoders;
import dev.armature.testing.Sensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.test.TestRecord;
import org.eclipse.tahu.message.model.Metric;

/**
 * What a release left behind with a Sparkplug input, and with {@code repartition: false}: the file {@code
 * stores.json.gz} of its folder. Released state was made from these very messages, so never change them.
 */
record ReleasedStores(Stopped sparkplug, Stopped keyed) {
    static final String FILE = "stores.json.gz";
    static final String SPARKPLUG = "{min-silence: 1h, format: sparkplug}";
    static final String KEYED = "{repartition: false, forecast-horizon: 5, warn-above: 10}";
    static final String BY_NODE = "armature-by-node-repartition";
    static final String CLAIMS = "armature-claims-repartition";

    /** The messages of data that the device {@code d} sent, one a second. */
    static final int DATA = 200;

    /** The release took the first {@link #KEYED_BEFORE}. By then {@code s0} has shifted beyond its limit. */
    static final List<Reading> KEYED_READINGS = Sensors.inTurn(2, 800, 1);

    static final int KEYED_BEFORE = 1200;

    /**
     * @param stores the records of each store, by its name
     * @param waiting a record that was still in the repartition topic
     * @param events all that were published
     */
    record Stopped(Map<String, List<Release.Entry>> stores, Release.Entry waiting, List<JsonNode> events) {
        /** The present code, just started over these stores. */
        Driver upgrade(String settings, Path stateDir) {
            Map<String, Map<Bytes, byte[]>> contents = new TreeMap<>();
            stores.forEach((name, entries) ->
                    entries.forEach(entry -> contents.computeIfAbsent(name, unused -> new TreeMap<>())
                            .put(Bytes.wrap(entry.key()), entry.value())));
            return new Driver(settings, stateDir, contents);
        }
    }

    static ReleasedStores read(Path folder) throws IOException {
        return GzippedJson.read(folder.resolve(FILE), new TypeReference<>() {});
    }

    /** Takes a folder and a scratch directory. With a release's jar on the class path, that release writes the file. */
    public static void main(String[] args) throws IOException {
        write(Path.of(args[0]), Path.of(args[1]));
    }

    static void write(Path folder, Path scratch) throws IOException {
        GzippedJson.write(folder.resolve(FILE), new ReleasedStores(runSparkplug(scratch), runKeyed(scratch)));
    }

    /** The node {@code n} has a live device and a dead one. The data of the node {@code early} waits for its birth. */
    private static Stopped runSparkplug(Path scratch) {
        try (Driver driver = new Driver(SPARKPLUG, scratch)) {
            send(driver, "NBIRTH/n", 0, 0, session(5), metric("own", 1, Int32, 1));
            send(driver, "DBIRTH/n/d", 0, 1, metric("a", 2, Int32, 0));
            send(driver, "DBIRTH/n/dead", 0, 2, metric("a", 3, Int32, 0));
            send(driver, "DDEATH/n/dead", 0, 3);
            for (int second = 1; second <= DATA; second++) {
                sendData(driver, second);
            }
            send(driver, "NDATA/early", 1, 1, metric(null, 1, Int32, 42));
            return stop(driver, List.of("sparkplug", "series"), BY_NODE, () -> sendData(driver, DATA + 1));
        }
    }

    private static Stopped runKeyed(Path scratch) {
        try (Driver driver = new Driver(KEYED, scratch)) {
            driver.send(KEYED_READINGS.subList(0, KEYED_BEFORE));
            return stop(driver, List.of("claims", "keyed-series"), CLAIMS, () -> driver.send("new", 0, 1));
        }
    }

    static Stopped stop(Driver driver, List<String> names, String repartition, Runnable next) {
        Map<String, List<Release.Entry>> stores = new TreeMap<>();
        names.forEach(name -> stores.put(
                name,
                driver.stored(name).entrySet().stream()
                        .map(entry -> new Release.Entry(entry.getKey().get(), entry.getValue()))
                        .toList()));
        List<JsonNode> events = driver.read("events");
        next.run();
        List<TestRecord<byte[], byte[]>> sent = driver.records(repartition);
        TestRecord<byte[], byte[]> last = sent.get(sent.size() - 1);
        return new Stopped(stores, new Release.Entry(last.key(), last.value()), events);
    }

    static void sendData(Driver driver, int second) {
        send(driver, "DDATA/n/d", second, 3 + second, metric(null, 2, Int32, valueAt(second)));
    }

    static int valueAt(int second) {
        return -(second * second * 31 % 17);
    }

    static void send(Driver driver, String topic, int second, Integer sequence, Metric... metrics) {
        byte[] payload = Encoders.sparkplug(Sensors.START + 1000L * second, sequence, metrics);
        driver.send("sensors", new TestRecord<>(("spBv1.0/g/" + topic).getBytes(UTF_8), payload));
    }
}
