package dev.armature.stream.sparkplug;

import dev.armature.config.Setting;
import dev.armature.config.Settings;
import dev.armature.format.NameLimit;
import dev.armature.format.Reason;
import dev.armature.format.message.Decoded;
import dev.armature.format.message.SparkplugAddress;
import dev.armature.format.message.SparkplugAddress.Kind;
import dev.armature.format.message.sparkplug.SparkplugMessage;
import dev.armature.stream.topics.Source;
import java.util.List;
import java.util.function.BiConsumer;

/** Applies each edge node's messages, once they are in order: births are learnt, data is read, deaths are passed on. */
final class Sessions {
    private static final Decoded DEATH = new Decoded.PassedOver("a Sparkplug death");

    private final Births births;
    private final EdgeNodes.Sink sink;
    private final NameLimit names;
    private final int maxBirths;

    /** The least {@code min-silence} of the present rules. Each series applies its own. */
    long shortestSilenceMs;

    Sessions(Settings settings, Births births, EdgeNodes.Sink sink) {
        this.births = births;
        this.sink = sink;
        names = new NameLimit(settings.get(Setting.MAX_NAME_LENGTH));
        maxBirths = settings.get(Setting.MAX_SERIES);
        shortestSilenceMs = settings.shortestSilenceMs();
    }

    /** Whether nothing that its node sent before it can still be on its way. A living node's rebirth never knows that. */
    boolean isDue(Node node, Backlog.Held message) {
        if (message.beginsSession()) {
            return !node.alive;
        }
        boolean inSequence = message.sequence() == node.next || message.sequence() == SparkplugMessage.UNNUMBERED;
        return inSequence && (message.address().kind() == Kind.BIRTH || births.of(message.address()) != null);
    }

    /** Returns how many readings came of it. */
    int apply(Node node, Envelope envelope, SparkplugMessage message) {
        SparkplugAddress address = envelope.address();
        if (address.isNodes(Kind.BIRTH)) {
            if (node.begin(message.session(), envelope.timestamp())) {
                markDead(node);
            }
            births.forgetAll(node);
            node.forgetEnd();
        } else if (node.isAfterEnd(envelope.timestamp(), message.sequence())) {
            retire(node, new SparkplugAddress(node.name, "", Kind.BIRTH), node.endedAt());
            node.forgetEnd();
        }
        Births.Known known = births.of(address);
        boolean follows = known != null && known.precedes(envelope, message.time());
        boolean learnt = address.kind() == Kind.BIRTH && (follows || (known == null && births.size() < maxBirths));
        if (learnt) {
            births.learn(envelope, message);
        }
        // A message of an earlier session says nothing about this one.
        if (learnt || follows) {
            node.alive = true;
            node.next = (message.sequence() + 1) % SparkplugMessage.NUMBERS;
        }
        if (follows && address.kind() == Kind.DEATH) {
            tell(address, sink::died);
            births.forget(address);
        }
        Decoded decoded = switch (address.kind()) {
            case BIRTH -> learnt || known != null ? message.read(message.asBirth()) : tooMany(maxBirths);
            case DATA -> message.read(follows && known != null ? known.birth() : null);
            case DEATH -> DEATH;
        };
        sink.decoded(envelope, decoded);
        if (learnt || follows) {
            hear(node, address.kind(), message.time());
        }
        return decoded instanceof Decoded.Readings taken ? taken.readings().size() : 0;
    }

    /** This follows the message's own readings, which end their series' silence by themselves. */
    private void hear(Node node, Kind kind, long ts) {
        if (kind == Kind.DATA) {
            node.rhythm.hear(ts, shortestSilenceMs);
        }
        if (node.quiet) {
            node.quiet = false;
            tellAll(node, sink::isBack);
        }
    }

    /** Tells the series of a node and its devices that it has stopped sending, and returns how many they are. */
    int miss(Node node, long quietMs) {
        node.quiet = true;
        return tellAll(node, (series, birth) -> sink.isQuiet(series, quietMs, birth));
    }

    /** Notes a node's death, which takes effect when the messages before it have had time to come. */
    void noteDeath(Node node, Envelope envelope, SparkplugMessage death, long nowMs) {
        node.noteDeath(death.session(), envelope.timestamp(), nowMs);
        sink.decoded(envelope, DEATH);
    }

    /** Tells the series of a node and its devices of its death. The births stay, for data that is still on its way. */
    void markDead(Node node) {
        if (node.alive) {
            node.end();
            tellAll(node, sink::died);
        }
    }

    /**
     * Forgets the births of a device, or of a node and its devices, up to a Kafka timestamp. A later one was missed, and
     * may have given their aliases to other metrics. Their series fall silent.
     */
    void retire(Node node, SparkplugAddress sender, long timestamp) {
        boolean whole = sender.device().isEmpty();
        for (SparkplugAddress each : whole ? births.within(node) : List.of(sender)) {
            Births.Known known = births.of(each);
            if (known != null && known.timestamp() <= timestamp) {
                tell(each, sink::died);
                births.forget(each);
                if (each.device().isEmpty()) {
                    node.alive = false;
                    node.next = SparkplugMessage.UNNUMBERED;
                }
            }
        }
    }

    private int tellAll(Node node, BiConsumer<String, Source> news) {
        int told = 0;
        for (SparkplugAddress sender : births.within(node)) {
            told += tell(sender, news);
        }
        return told;
    }

    private int tell(SparkplugAddress sender, BiConsumer<String, Source> news) {
        Births.Known known = births.of(sender);
        if (known == null) {
            return 0;
        }
        List<String> series = known.birth().series(sender.sender(), names);
        series.forEach(name -> news.accept(name, known.source()));
        return series.size();
    }

    static Decoded tooMany(int limit) {
        return new Decoded.Rejection(
                Reason.TOO_MANY_SERIES,
                "this is a new edge node or device, and its task already has max-series (" + limit
                        + ") of them; raise it");
    }
}
