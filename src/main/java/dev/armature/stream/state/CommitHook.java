package dev.armature.stream.state;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * Lets a processor write and forward what it has gathered just before its task commits, in the same transaction. Kafka
 * Streams gives that moment to its caches alone, so this poses as one. It stores nothing, and has no changelog.
 *
 * <p>Kafka Streams prepares a thread's tasks one by one, and after each waits for the brokers to acknowledge its records.
 * So the first hook to be called flushes the buffers of the others too, and the thread waits once.
 *
 * <p>All this rests on the internals of Kafka Streams, so a {@link CommitGuard} checks that it works.
 */
public class CommitHook implements StateStore, CachedStateStore<Void, Void> {

    /** Holds records back. */
    public interface Buffer {

        /** The Kafka timestamp for what {@link #flush} writes to a changelog. */
        long timestamp();

        void flush();
    }

    /** The hooks of this thread whose buffers may hold something. */
    private static final ThreadLocal<Set<CommitHook>> HOLDING = ThreadLocal.withInitial(LinkedHashSet::new);

    private final String name;
    private Runnable flush = () -> {};
    private Runnable action = () -> {};
    private boolean holding;
    private boolean open;

    public CommitHook(String name) {
        this.name = name;
    }

    public static StoreBuilder<CommitHook> builder(String name) {
        return new Builder(name);
    }

    /**
     * For a processor's {@code init}. The buffer takes the place of any former one, whose work was rolled back.
     *
     * @return what the processor must run after each record and each tick
     */
    public Runnable attach(ProcessorContext<?, ?> context, Buffer buffer) {
        InternalProcessorContext<?, ?> internal = (InternalProcessorContext<?, ?>) context;
        ProcessorNode<?, ?, ?, ?> own = internal.currentNode();
        flush = () -> {
            ProcessorNode<?, ?, ?, ?> node = internal.currentNode();
            ProcessorRecordContext record = internal.recordContext();
            internal.setCurrentNode(own);
            internal.setRecordContext(
                    new ProcessorRecordContext(buffer.timestamp(), -1, -1, null, new RecordHeaders()));
            try {
                buffer.flush();
            } finally {
                internal.setCurrentNode(node);
                internal.setRecordContext(record);
            }
        };
        CommitGuard guard = new CommitGuard(
                flush, CommitCount.ofThisThread(context.metrics()).orElse(() -> 0));
        action = guard::beforeCommit;
        return () -> {
            setHolding(true);
            guard.afterWork();
        };
    }

    @Override
    public void flushCache() {
        setHolding(false);
        action.run();
        List.copyOf(HOLDING.get()).forEach(CommitHook::flushEarly);
    }

    /** A failure waits for the hook's own turn, so that Kafka Streams blames the right task and does not commit it. */
    private void flushEarly() {
        setHolding(false);
        try {
            flush.run();
        } catch (RuntimeException failure) {
            action = () -> {
                throw failure;
            };
        }
    }

    private void setHolding(boolean holds) {
        if (holds && !holding) {
            HOLDING.get().add(this);
        } else if (holding && !holds) {
            HOLDING.get().remove(this);
        }
        holding = holds;
    }

    @Override
    public void clearCache() {
        setHolding(false);
        action = () -> {};
    }

    @Override
    public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean sendOldValues) {
        return false;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void init(StateStoreContext context, StateStore root) {
        context.register(root, (key, value) -> {});
        open = true;
    }

    /** Called after a commit, which is too late to write. Kafka Streams has no default for it up to version 4.2. */
    @Override
    @SuppressWarnings("deprecation")
    public void flush() {}

    @Override
    public void close() {
        clearCache();
        open = false;
    }

    @Override
    public boolean persistent() {
        return false;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    private record Builder(String name) implements StoreBuilder<CommitHook> {

        @Override
        public CommitHook build() {
            return new CommitHook(name);
        }

        @Override
        public boolean loggingEnabled() {
            return false;
        }

        @Override
        public Map<String, String> logConfig() {
            return Map.of();
        }

        @Override
        public Builder withCachingEnabled() {
            return this;
        }

        @Override
        public Builder withCachingDisabled() {
            return this;
        }

        @Override
        public Builder withLoggingEnabled(Map<String, String> config) {
            return this;
        }

        @Override
        public Builder withLoggingDisabled() {
            return this;
        }
    }
}
