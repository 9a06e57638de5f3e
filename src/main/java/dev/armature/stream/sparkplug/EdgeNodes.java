package dev.armature.stream.sparkplug;

import static dev.armature.format.message.sparkplug.SparkplugMessage.SETTLE_MS;

import dev.armature.config.Setting;
import dev.armature.config.Settings;
import dev.armature.format.Refusal;
import dev.armature.format.decode.MessageDecoder;
import dev.armature.format.message.Decoded;
import dev.armature.format.message.SparkplugAddress;
import dev.armature.format.message.sparkplug.SparkplugMessage;
import dev.armature.stream.sparkplug.Backlog.Held;
import dev.armature.stream.topics.Source;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The edge nodes that one task owns. Kafka keeps no order between partitions, so it puts each node's messages back in
 * order: one that is not the next in its node's sequence is held in the store, until it is or has waited long enough.
 */
public final class EdgeNodes {

    /** Past these, the earliest is let go at once. One fetch from one partition may bring 10,000 small messages. */
    private static final int MAX_HELD_PER_NODE = 20_000;

    private static final int MAX_HELD = 200_000;

    /** The messages and readings let go in one call, so that it ends well within a transaction. */
    private static final int BUDGET = 100_000;

    private static final long EXPIRY_CHECK_MS = 3_600_000;

    /** Takes what the messages come to. Each message is given to {@link #decoded} exactly once. */
    public interface Sink {
        void decoded(Envelope message, Decoded decoded);

        /** For each series of a dead sender, with the message that declared it. */
        void died(String series, Source birth);

        /** The same for a node that has stopped sending, though no death has come. */
        void isQuiet(String series, long quietMs, Source birth);

        /** The same for such a node that sends again. */
        void isBack(String series, Source birth);
    }

    private final NodeStore store;
    private final MessageDecoder decoder;
    private final Sink sink;
    private final Births births;
    private final Sessions sessions;
    private final long waitMs;
    private final long expiryMs;
    private final int maxNodes;
    private final Map<String, Node> nodes = new HashMap<>();

    /** Those with held messages or recent deaths. */
    private final Set<Node> waiting = new LinkedHashSet<>();

    private int held;
    private long arrivals;
    private long nowMs;
    private long listenedMs;
    private long expiredAtMs;
    private int budget;

    public EdgeNodes(Settings settings, KeyValueStore<Bytes, byte[]> state, MessageDecoder decoder, Sink sink) {
        this.decoder = decoder;
        this.sink = sink;
        store = new NodeStore(state);
        births = new Births(store, decoder);
        sessions = new Sessions(settings, births, sink);
        waitMs = settings.get(Setting.SPARKPLUG_WAIT).toMillis();
        expiryMs = settings.get(Setting.IDLE_EXPIRY).toMillis();
        maxNodes = settings.get(Setting.MAX_SERIES);
        store.forEachNode(node -> nodes.put(node.name, node));
        nodes.values().stream().filter(Node::hasDeaths).forEach(waiting::add);
        store.forEachHeld(this::restore);
    }

    private void restore(long arrival, Envelope envelope) {
        Held place;
        try {
            place = place(envelope, parse(envelope), arrival);
        } catch (Refusal underTighterLimits) { // It is rejected when its turn comes.
            place = new Held(envelope.address(), Long.MIN_VALUE, SparkplugMessage.UNNUMBERED, arrival, nowMs);
        }
        queue(nodes.computeIfAbsent(envelope.address().node(), Node::new), place);
        arrivals = arrival + 1;
    }

    public void accept(Envelope envelope, long wallMs) {
        SparkplugAddress address = envelope.address();
        if (envelope.isRefused()) {
            missBirth(envelope);
            return;
        }
        SparkplugMessage message;
        try {
            message = parse(envelope);
        } catch (Refusal refusal) {
            sink.decoded(envelope, Decoded.Rejection.of(refusal));
            missBirth(envelope);
            return;
        }
        if (nodes.size() >= maxNodes && !nodes.containsKey(address.node())) {
            sink.decoded(envelope, Sessions.tooMany(maxNodes));
            return;
        }
        Node node = nodes.computeIfAbsent(address.node(), Node::new);
        node.lastHeardWallMs = wallMs;
        node.heardAtMs = nowMs;
        node.listenedAtMs = listenedMs;
        Held place = place(envelope, message, arrivals++);
        if (address.isNodes(SparkplugAddress.Kind.DEATH)) {
            sessions.noteDeath(node, envelope, message, nowMs);
            waiting.add(node);
        } else if (node.backlog.size() == 0 && sessions.isDue(node, place)) {
            sessions.apply(node, envelope, message);
        } else {
            store.hold(place.arrival(), envelope);
            queue(node, place);
            budget = BUDGET;
            release(node);
        }
        store.put(node);
    }

    /** A birth that cannot be read still replaces the one before it. */
    private void missBirth(Envelope refused) {
        Node node = nodes.get(refused.address().node());
        if (node != null && refused.address().kind() == SparkplugAddress.Kind.BIRTH) {
            sessions.retire(node, refused.address(), refused.timestamp());
            store.put(node);
        }
    }

    /** Lets time pass for those who wait. */
    public void tick(long elapsedMs, long wallMs) {
        nowMs += elapsedMs;
        budget = BUDGET;
        for (Iterator<Node> each = waiting.iterator(); each.hasNext() && budget > 0; budget--) {
            Node node = each.next();
            release(node);
            if (node.backlog.size() == 0) {
                settleDeaths(node);
            }
            if (node.backlog.size() == 0 && !node.hasDeaths()) {
                each.remove();
            }
            store.put(node);
        }
        if (nowMs - expiredAtMs >= Math.min(EXPIRY_CHECK_MS, expiryMs)) {
            forgetIdle(wallMs);
        }
    }

    /**
     * Looks for nodes that have stopped sending. No death comes if it is the bridge or the MQTT broker that has failed.
     *
     * @param listenedMs for how long the task has been able to hear its nodes
     */
    public void listen(long listenedMs, long shortestSilenceMs) {
        this.listenedMs = listenedMs;
        sessions.shortestSilenceMs = shortestSilenceMs;
        budget = BUDGET;
        for (Iterator<Node> each = nodes.values().iterator(); each.hasNext() && budget > 0; ) {
            Node node = each.next();
            long quietMs = listenedMs - node.listenedAtMs;
            if (node.alive && !node.quiet && quietMs > node.rhythm.patienceMs(shortestSilenceMs)) {
                budget -= 1 + sessions.miss(node, quietMs);
                store.put(node);
            }
        }
    }

    /** A death is remembered for a while, for the birth or the data that it may have overtaken. */
    private void settleDeaths(Node node) {
        boolean remembered = nowMs - node.diedAtMs <= waitMs + SETTLE_MS;
        if (node.hasDied() && (nowMs - node.heardAtMs > SETTLE_MS || !remembered)) {
            sessions.markDead(node);
        }
        if (!remembered) {
            node.forgetDeaths();
        }
    }

    private void release(Node node) {
        while (node.backlog.size() > 0 && budget > 0) {
            Held first = node.backlog.first(node.next);
            boolean crowded = node.backlog.size() > MAX_HELD_PER_NODE || held > MAX_HELD;
            if (!crowded && nowMs - node.backlog.waitingSinceMs() <= waitMs && !sessions.isDue(node, first)) {
                return;
            }
            node.backlog.remove(first);
            held--;
            Envelope envelope = store.take(first.arrival());
            try {
                budget -= 1 + sessions.apply(node, envelope, parse(envelope));
            } catch (Refusal underTighterLimits) {
                sink.decoded(envelope, Decoded.Rejection.of(underTighterLimits));
                missBirth(envelope);
            }
        }
    }

    private void forgetIdle(long wallMs) {
        for (Iterator<Node> each = nodes.values().iterator(); each.hasNext(); ) {
            Node node = each.next();
            if (wallMs - node.lastHeardWallMs > expiryMs && !waiting.contains(node)) {
                if (budget-- <= 0) {
                    return;
                }
                births.forgetAll(node);
                store.delete(node);
                each.remove();
            }
        }
        expiredAtMs = nowMs;
    }

    private void queue(Node node, Held place) {
        node.backlog.add(place);
        waiting.add(node);
        held++;
    }

    private Held place(Envelope envelope, SparkplugMessage message, long arrival) {
        return new Held(envelope.address(), message.time(), message.sequence(), arrival, nowMs);
    }

    private SparkplugMessage parse(Envelope envelope) {
        return new SparkplugMessage(envelope.address(), envelope.message(), decoder.collector(envelope.message()));
    }
}
