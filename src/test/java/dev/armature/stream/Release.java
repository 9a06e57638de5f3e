package dev.armature.stream;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.armature.series.Reading;
import dev.armature.stream.state.SeriesEntry;
import dev.armature.stream.topology.Driver;
import dev.armature.stream.topology.StoredTask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;

/**
 * What a release left behind of each {@link History}: a folder in {@code src/test/resources/released-state}.
 *
 * <pre>
 * topics.json.gz   for each series, its records in the two internal topics, in Base64
 * published.json   for each series, what the release had published when it stopped
 * stores.json.gz   see ReleasedStores
 * teaching.json.gz see ReleasedTeaching
 * </pre>
 */
record Release(String name, Map<History, InternalTopics> topics, Map<History, Published> published) {
    static final Path FOLDER = Path.of("src/test/resources/released-state");

    private static final String TOPICS = "topics.json.gz";
    private static final String PUBLISHED = "published.json";
    private static final ObjectMapper JSON = new ObjectMapper();

    /** The first readings of {@link History#after()}, which were decoded but not yet judged. */
    private static final int WAITING = 40;

    @SuppressWarnings("ArrayRecordComponent") // Only passed on, never compared.
    record Entry(byte[] key, byte[] value) {}

    /** The changelog is compacted: it is the whole store. */
    record InternalTopics(List<Entry> changelog, List<Entry> repartition) {}

    /**
     * @param verdicts the records in the topic of readings
     * @param slots the readings that had arrived since the last checkpoint
     * @param inSlots the models, and the types of the events, that those readings had brought
     */
    record Published(
            int verdicts, JsonNode lastVerdict, JsonNode lastModel, List<JsonNode> events, int slots, InSlots inSlots) {

        /** 0 before the first model. */
        long modelVersion() {
            return lastModel.path("version").asLong();
        }
    }

    record InSlots(int models, List<String> events) {}

    static List<Release> all() throws IOException {
        List<Release> releases = new ArrayList<>();
        for (Path folder : foldersWith(TOPICS)) {
            releases.add(read(folder.getFileName().toString()));
        }
        return releases;
    }

    static List<Path> foldersWith(String file) throws IOException {
        try (Stream<Path> folders = Files.list(FOLDER)) {
            return folders.filter(folder -> Files.exists(folder.resolve(file)))
                    .sorted()
                    .toList();
        }
    }

    static Release read(String name) throws IOException {
        Path folder = FOLDER.resolve(name);
        return new Release(
                name,
                GzippedJson.read(folder.resolve(TOPICS), new TypeReference<>() {}),
                JSON.readValue(folder.resolve(PUBLISHED).toFile(), new TypeReference<>() {}));
    }

    /** Runs the present code on each history, and keeps what it leaves in a folder that must not exist yet. */
    static void write(Path folder, Path scratch) throws IOException {
        Files.createDirectory(folder);
        Map<History, InternalTopics> topics = new EnumMap<>(History.class);
        Map<History, Published> published = new EnumMap<>(History.class);
        for (History history : History.values()) {
            StoredTask task = new StoredTask().start(history.settings());
            published.put(history, run(history, task));
            List<Entry> changelog = task.entries().entrySet().stream()
                    .map(entry -> new Entry(entry.getKey().get(), entry.getValue()))
                    .toList();
            topics.put(history, new InternalTopics(changelog, repartitioned(history, scratch)));
        }
        GzippedJson.write(folder.resolve(TOPICS), topics);
        Files.writeString(
                folder.resolve(PUBLISHED), JSON.writerWithDefaultPrettyPrinter().writeValueAsString(published) + "\n");
        ReleasedStores.write(folder, scratch);
        ReleasedTeaching.write(folder, scratch);
    }

    private static Published run(History history, StoredTask task) {
        byte[] checkpoint = {};
        int slots = 0;
        int modelsAtCheckpoint = 0;
        int eventsAtCheckpoint = 0;
        for (Reading reading : history.before()) {
            task.send(reading, 0);
            slots++;
            byte[] stored = task.seriesStore().checkpoint(new SeriesEntry(history.series));
            if (!Arrays.equals(stored, checkpoint)) {
                checkpoint = stored;
                slots = 0;
                modelsAtCheckpoint = task.values("models").size();
                eventsAtCheckpoint = task.values("events").size();
            }
        }
        List<JsonNode> models = task.records("models");
        InSlots inSlots = new InSlots(
                models.size() - modelsAtCheckpoint,
                task.records("events").stream()
                        .skip(eventsAtCheckpoint)
                        .map(event -> event.get("type").asText())
                        .toList());
        if (history == History.SILENT) {
            task.passSeconds(60);
        }
        List<JsonNode> verdicts = task.records("readings");
        return new Published(verdicts.size(), last(verdicts), last(models), task.records("events"), slots, inSlots);
    }

    private static JsonNode last(List<JsonNode> records) {
        return records.isEmpty() ? JSON.nullNode() : records.get(records.size() - 1);
    }

    private static List<Entry> repartitioned(History history, Path scratch) {
        try (Driver driver = new Driver(history.settings(), scratch)) {
            driver.send(history.after().subList(0, WAITING));
            return driver.records("armature-by-series-repartition").stream()
                    .map(record -> new Entry(record.key(), record.value()))
                    .toList();
        }
    }

    /** The present code, just started over the store that this release left of one series. */
    StoredTask upgrade(History history) {
        StoredTask task = new StoredTask();
        topics.get(history).changelog().forEach(entry -> task.store.put(Bytes.wrap(entry.key()), entry.value()));
        return task.start(history.settings());
    }

    @Override
    public String toString() {
        return name;
    }
}
