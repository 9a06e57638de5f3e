package dev.armature.stream.running;

import dev.armature.config.Setting;
import dev.armature.config.Settings;
import dev.armature.config.SettingsException;
import dev.armature.stream.state.RocksDbMemory;
import dev.armature.stream.topics.TopicLimit;
import dev.armature.stream.topics.TopicLimits;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.provider.DirectoryConfigProvider;
import org.apache.kafka.common.config.provider.EnvVarConfigProvider;
import org.apache.kafka.common.config.provider.FileConfigProvider;
import org.apache.kafka.streams.StreamsConfig;

/** The properties for Kafka's clients: Armature's defaults, overridden by the settings' {@code kafka} section. */
public final class KafkaProperties {
    /** What {@code ${file:...}}, {@code ${dir:...}} and {@code ${env:...}} mean, unless the user declares providers. */
    private static final Map<String, String> PROVIDERS = Map.of(
            "config.providers", "file,dir,env",
            "config.providers.file.class", FileConfigProvider.class.getName(),
            "config.providers.dir.class", DirectoryConfigProvider.class.getName(),
            "config.providers.env.class", EnvVarConfigProvider.class.getName());

    /** No client's own key has a prefix, so that the user's value wins whether or not theirs has. */
    private static final Map<String, String> TUNING = Map.ofEntries(
            Map.entry("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2),
            // The time is checked between polls. These two allow 15 ms for each record, several times a first fit.
            Map.entry("max.poll.records", "2000"),
            Map.entry("transaction.timeout.ms", "30000"),
            // A crashed instance's work moves after the first; the others learn of it within the second.
            Map.entry("session.timeout.ms", "15000"),
            Map.entry("heartbeat.interval.ms", "1000"),
            // How soon a new partition, or a new topic that matches the pattern, is noticed.
            Map.entry("metadata.max.age.ms", "30000"),
            // Order across topics is not needed, and to keep it Kafka Streams formats a log line for every record.
            Map.entry("max.task.idle.ms", "-1"),
            Map.entry("compression.type", "lz4"),
            Map.entry("batch.size", "131072"),
            Map.entry("topic.segment.bytes", TopicPlan.SEGMENT_BYTES),
            // Kafka Streams and its assignor each warn on start unless they see this.
            Map.entry("processing.exception.handler.global.enabled", "true"),
            Map.entry("main.consumer.processing.exception.handler.global.enabled", "true"),
            Map.entry("rocksdb.config.setter", RocksDbMemory.class.getName()));

    private KafkaProperties() {}

    public static Map<String, Object> streams(Settings settings) {
        Map<String, Object> properties = new HashMap<>(TUNING);
        properties.put("bootstrap.servers", settings.get(Setting.BOOTSTRAP));
        properties.put("application.id", settings.get(Setting.APPLICATION_ID));
        properties.put("state.dir", settings.get(Setting.STATE_DIR));
        properties.put("num.stream.threads", settings.get(Setting.THREADS));
        // A reading waits for a commit before the repartition topic, and for another after it.
        properties.put("commit.interval.ms", settings.get(Setting.REPARTITION) ? "50" : "100");
        properties.put("replication.factor", settings.get(Setting.REPLICATION_FACTOR));
        properties.put(RocksDbMemory.LIMIT_PROPERTY, (long) settings.get(Setting.ROCKSDB_MIB) << 20);
        Map<String, String> given = settings.kafka();
        if (!given.containsKey("config.providers") && given.values().stream().anyMatch(value -> value.contains("${"))) {
            properties.putAll(PROVIDERS);
        }
        properties.putAll(given);
        return properties;
    }

    /** The properties as Kafka Streams reads them. A wrong one throws {@link SettingsException}. */
    public static StreamsConfig checked(Map<String, Object> given) {
        Map<String, Object> properties = new HashMap<>(given);
        // Kafka Streams compares the commit interval with this key alone.
        properties.putIfAbsent("producer.transaction.timeout.ms", properties.get("transaction.timeout.ms"));
        try {
            return new StreamsConfig(properties);
        } catch (ConfigException | IllegalArgumentException e) {
            String message = String.valueOf(e.getMessage());
            throw new SettingsException(
                    message.startsWith("Transaction timeout")
                            ? "kafka: commit.interval.ms is longer than transaction.timeout.ms, so every transaction"
                                    + " would time out; lower the first or raise the second"
                            : "kafka: " + message);
        }
    }

    /** A warning, if the user has Kafka skip to the end wherever the group has no offset. */
    public static Optional<String> unsafeReset(Settings settings) {
        return settings.kafka().entrySet().stream()
                .filter(given -> given.getKey().endsWith("auto.offset.reset")
                        && given.getValue().strip().equalsIgnoreCase("latest"))
                .findFirst()
                .map(given -> "kafka." + given.getKey() + "=latest loses the first readings of a partition or topic"
                        + " that is added later. To skip history on the first start only, use start-from: latest.");
    }

    /** The properties for running, with a producer that keeps to the limits that were read. */
    static Map<String, Object> fitted(Settings settings, Map<String, TopicLimit> read, TopicLimits limits) {
        Map<String, Object> properties = streams(settings);
        Map<String, Object> producer = checked(properties).getProducerConfigs("armature");
        int requestBytes = bytes(producer, "max.request.size", TopicLimit.DEFAULT.bytes());
        limits.restrict(TopicLimit.DEFAULT.withBytes(requestBytes));
        limits.set(read);
        // A batch that is too large is split and sent again, which works but is slow.
        int batchBytes =
                read.values().stream().mapToInt(TopicLimit::room).reduce(bytes(producer, "batch.size", 0), Math::min);
        properties.put("producer.batch.size", batchBytes);
        Restamper.install(properties, producer.get("interceptor.classes"), limits);
        return properties;
    }

    private static int bytes(Map<String, Object> producer, String key, int otherwise) {
        return (Integer) ConfigDef.parseType(key, producer.getOrDefault(key, otherwise), ConfigDef.Type.INT);
    }

    /** What any producer, consumer or admin client needs to connect: addresses, security and timeouts. */
    public static Map<String, Object> client(Settings settings) {
        Map<String, Object> all = streams(settings);
        Map<String, Object> properties = new HashMap<>();
        all.forEach((key, value) -> {
            if (key.startsWith(StreamsConfig.ADMIN_CLIENT_PREFIX)) {
                properties.put(key.substring(StreamsConfig.ADMIN_CLIENT_PREFIX.length()), value);
            } else if (AdminClientConfig.configNames().contains(key) || key.startsWith("config.providers")) {
                properties.putIfAbsent(key, value);
            }
        });
        return properties;
    }
}
