package dev.armature.stream.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.StreamsMetrics;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.junit.jupiter.api.Test;

/** Two tasks of one thread. */
class CommitHookTest {
    private final List<String> written = new ArrayList<>();
    private final Task first = new Task();
    private final Task second = new Task();

    @Test
    void theFirstHookOfACommitWritesWhatAllTasksHold() {
        first.take("a");
        second.take("b");
        assertThat(written).isEmpty();

        first.hook.flushCache();
        assertThat(written).containsExactly("a", "b");
        second.hook.flushCache();
        assertThat(written).containsExactly("a", "b");
    }

    @Test
    void nothingIsWrittenForATaskThatWasClosed() {
        first.take("a");
        second.take("b");
        second.hook.close();

        first.hook.flushCache();
        assertThat(written).containsExactly("a");
    }

    @Test
    void aTaskFailsInItsOwnTurnAndIsNotWrittenTwice() {
        first.take("a");
        second.take("b");
        second.take("fatal");

        first.hook.flushCache();
        assertThatThrownBy(second.hook::flushCache).hasMessage("fatal");
        assertThat(written).containsExactly("a", "b");
    }

    private final class Task implements CommitHook.Buffer {
        final CommitHook hook = new CommitHook("hook");
        private final List<String> held = new ArrayList<>();
        private final Runnable afterWork;

        Task() {
            StreamsMetrics metrics = new MockProcessorContext<>().metrics();
            Object context = Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {InternalProcessorContext.class},
                    (proxy, method, arguments) -> method.getName().equals("metrics") ? metrics : null);
            afterWork = hook.attach((InternalProcessorContext<?, ?>) context, this);
            hook.flushCache(); // Nothing is held back until the hook has been called once.
        }

        void take(String record) {
            held.add(record);
            afterWork.run();
        }

        @Override
        public long timestamp() {
            return 0;
        }

        @Override
        public void flush() {
            for (String record : held) {
                if (record.equals("fatal")) {
                    throw new IllegalStateException(record);
                }
                written.add(record);
            }
            held.clear();
        }
    }
}
