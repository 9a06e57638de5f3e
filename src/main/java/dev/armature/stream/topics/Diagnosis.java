package dev.armature.stream.topics;

import dev.armature.series.UnknownStateVersionException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;

/** Finds what really went wrong in one of Kafka's nested exceptions, and says what to do about it. */
public final class Diagnosis {
    private static final int MAX_CAUSES = 20;

    /** Neither Java nor RocksDB has a type for it, and both pass on the words of the operating system. */
    private static final Pattern FULL_DISK =
            Pattern.compile("No space left on device|Dis[ck] quota exceeded|not enough space on the disk");

    private Diagnosis() {}

    /** One line with the cause and, where it is known, the remedy. */
    public static String of(Throwable failure) {
        return known(failure)
                .orElseGet(() -> failure.getCause() == null
                        ? failure.toString()
                        : failure.getMessage() + " (" + root(failure) + ")");
    }

    public static Throwable root(Throwable failure) {
        List<Throwable> causes = causes(failure);
        return causes.get(causes.size() - 1);
    }

    /** The explanation of a failure that needs no stack trace. */
    public static Optional<String> known(Throwable failure) {
        return causes(failure).stream()
                .flatMap(cause -> explain(cause).stream())
                .findFirst();
    }

    /**
     * Whether a new stream thread can go on from the last commit: the cluster was out of reach for a long time, or it
     * aborted a transaction that timed out just before its commit. Kafka Streams takes both for fatal.
     */
    public static boolean isPassing(Throwable failure) {
        return causes(failure).stream()
                        .anyMatch(
                                cause -> cause instanceof TimeoutException || cause instanceof InvalidTxnStateException)
                // After a commit has timed out, Kafka Streams may begin another, which the producer refuses.
                || mentions(failure, "timed out and must be retried");
    }

    public static boolean mentions(Throwable failure, String text) {
        return causes(failure).stream()
                .anyMatch(cause -> String.valueOf(cause.getMessage()).contains(text));
    }

    private static Optional<String> explain(Throwable cause) {
        String message = String.valueOf(cause.getMessage());
        if (cause instanceof UnknownStateVersionException || cause instanceof UnfitClusterException) {
            return Optional.of(message);
        } else if (FULL_DISK.matcher(message).find()) {
            return Optional.of("The disk is full (" + message + "). Free some space, or give --state-dir a larger"
                    + " disk, and start again. Nothing is lost: the state is also in Kafka.");
        } else if (TopicLimits.isRefusal(cause)) {
            return Optional.of("Kafka refuses a record that cannot be made to fit (" + message + "). Raise"
                    + " max.message.bytes or the message.timestamp bounds of the topic that the log above names, and"
                    + " check this machine's clock.");
        } else if (cause instanceof SaslAuthenticationException) {
            return Optional.of("Kafka refused the credentials (" + message + "). Check the user name and password in"
                    + " kafka.sasl.jaas.config, and kafka.sasl.mechanism.");
        } else if (cause instanceof SslAuthenticationException) {
            return Optional.of("The TLS handshake with Kafka failed ("
                    + Objects.requireNonNullElse(cause.getCause(), cause).getMessage()
                    + "). Check kafka.ssl.truststore.location, and that the broker's certificate names its host.");
        } else if (cause instanceof AuthorizationException) {
            return Optional.of("Kafka denied access (" + message + "). Grant the ACLs in docs/security.md.");
        } else if (cause instanceof MissingSourceTopicException) {
            return Optional.of("An input topic has been deleted. Create it again, or change the setting topics.");
        } else if (cause instanceof InvalidReplicationFactorException) {
            return Optional.of("Kafka cannot create a topic (" + message + "). Lower the setting replication-factor.");
        } else if (cause instanceof UnsatisfiedLinkError) {
            return Optional.of("A native library did not load (" + message + "). Java's temporary directory must be"
                    + " writable and allow execution; choose another with -Djava.io.tmpdir.");
        } else if (cause instanceof IllegalArgumentException && message.contains("JAAS config")) {
            // Kafka's own message quotes the place where it stopped, which may be the password.
            return Optional.of("kafka.sasl.jaas.config is malformed. Write it as: LoginModuleClass required"
                    + " username=\"...\" password=\"...\";");
        } else if (message.contains("has invalid partitions")) {
            return Optional.of("The setting partitions cannot change for an application id. Set it back, or start under"
                    + " a new application-id. (" + message.split("\\. Use ", -1)[0] + ")");
        } else if (message.matches(".*state directory .* couldn't be created.*")) {
            return Optional.of(
                    "The state directory cannot be created. Give --state-dir a place that may be written to.");
        } else if (cause instanceof ConfigException) {
            return Optional.of("kafka: " + message);
        } else if (message.contains("Unable to initialize state")) {
            return Optional.of("Another process is using the state directory. Give each instance its own --state-dir.");
        }
        return Optional.empty();
    }

    public static List<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .toList();
    }
}
