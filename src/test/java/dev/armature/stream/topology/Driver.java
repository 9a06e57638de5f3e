package dev.armature.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.armature.config.Settings;
import dev.armature.series.Reading;
import dev.armature.stream.running.KafkaProperties;
import dev.armature.stream.topics.InternalTopics;
import dev.armature.testing.Sensors;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;

/** The real topology in Kafka's test driver, with a wall clock that the test moves. */
public final class Driver implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String FILLER = "filler";

    public final MeterRegistry meters = new SimpleMeterRegistry();
    final Instance instance;
    private final TopologyTestDriver driver;
    private long wallMs = Sensors.START;

    public Driver(String yaml, Path stateDir) {
        this(yaml, stateDir, Map.of());
    }

    /** Starts over these contents of stores. A processor that comes before all others puts them in. */
    public Driver(String yaml, Path stateDir, Map<String, Map<Bytes, byte[]>> stores) {
        Settings settings = Settings.parse(yaml).with("state-dir", stateDir.toString());
        StreamsBuilder builder = new StreamsBuilder();
        Map<String, Map<Bytes, byte[]>> ofTasks = new TreeMap<>(stores);
        Map<Bytes, byte[]> global = ofTasks.remove(InternalTopics.COMMAND_STORE);
        if (!ofTasks.isEmpty()) {
            builder.stream(FILLER, Consumed.with(Serdes.Bytes(), Serdes.Bytes()))
                    .process(() -> filler(ofTasks), Named.as(FILLER));
        }
        instance = new Instance(settings, meters);
        Pipeline.addTo(builder, instance);
        Topology topology = builder.build();
        ofTasks.keySet().forEach(name -> topology.connectProcessorAndStateStores(FILLER, name));
        Properties properties = new Properties();
        properties.putAll(KafkaProperties.streams(settings));
        driver = new TopologyTestDriver(topology, properties, Instant.ofEpochMilli(wallMs));
        if (global != null) {
            global.forEach(driver.<Bytes, byte[]>getKeyValueStore(InternalTopics.COMMAND_STORE)::put);
        }
    }

    private static Processor<Bytes, Bytes, Void, Void> filler(Map<String, Map<Bytes, byte[]>> stores) {
        return new Processor<>() {
            @Override
            public void init(ProcessorContext<Void, Void> context) {
                stores.forEach((name, entries) -> {
                    KeyValueStore<Bytes, byte[]> store = context.getStateStore(name);
                    entries.forEach(store::put);
                });
            }

            @Override
            public void process(Record<Bytes, Bytes> record) {}
        };
    }

    /** The incidents that these events begin and do not resolve. */
    public static List<String> openIncidents(List<JsonNode> events) {
        Map<String, String> lastTypes = new TreeMap<>();
        events.forEach(event ->
                lastTypes.put(event.get("incident").asText(), event.get("type").asText()));
        lastTypes.values().removeIf("resolved"::equals);
        return List.copyOf(lastTypes.keySet());
    }

    public void send(List<Reading> readings) {
        readings.forEach(reading -> send("sensors", Sensors.json(reading).getBytes(UTF_8), wallMs));
    }

    public void send(String series, long second, double value) {
        send(List.of(new Reading(series, Sensors.START + 1000 * second, value)));
    }

    public void send(String topic, byte[] value, long kafkaTimestamp) {
        driver.createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(null, value, kafkaTimestamp);
    }

    public void send(String topic, TestRecord<byte[], byte[]> record) {
        driver.createInputTopic(
                        topic,
                        new ByteArraySerializer(),
                        new ByteArraySerializer(),
                        Instant.ofEpochMilli(wallMs),
                        Duration.ZERO)
                .pipeInput(record);
    }

    public void passSeconds(int seconds) {
        for (int i = 0; i < seconds; i++) {
            wallMs += 1000;
            driver.advanceWallClockTime(Duration.ofSeconds(1));
        }
    }

    /** The records that a topic has gained since it was last read. */
    public List<TestRecord<byte[], byte[]>> records(String topic) {
        return driver.createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readRecordsToList();
    }

    public List<JsonNode> read(String kind) {
        List<JsonNode> values = new ArrayList<>();
        for (TestRecord<byte[], byte[]> record : records("armature." + kind)) {
            try {
                values.add(JSON.readTree(record.value()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return values;
    }

    public List<String> read(String kind, String field) {
        return read(kind).stream().map(record -> record.path(field).asText()).toList();
    }

    public Map<Bytes, byte[]> stored() {
        return stored("series");
    }

    public Map<Bytes, byte[]> stored(String name) {
        Map<Bytes, byte[]> entries = new TreeMap<>();
        KeyValueStore<Bytes, byte[]> store = driver.getKeyValueStore(name);
        try (var all = store.all()) {
            all.forEachRemaining(entry -> entries.put(entry.key, entry.value));
        }
        return entries;
    }

    @Override
    public void close() {
        driver.close();
    }
}
