package io.tarmac4j.deploy.run;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.model.config.Target;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks each target's forge once, in parallel. One that fails is logged and stops no other. */
public final class Polls {
  private static final Logger LOG = LoggerFactory.getLogger(Polls.class);
  private static final int ATTEMPTS = 3;
  private static final Backoff BACKOFF = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(1));
  private static final int AT_ONCE = 4;

  private final AtomicBoolean failed = new AtomicBoolean();

  /** The answer of each target that gave one, in the targets' order. */
  public <T> Map<Target, T> ask(Collection<Target> targets, Function<Target, T> question)
      throws InterruptedException {
    ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
    Map<Target, Future<T>> asked = new LinkedHashMap<>();
    for (Target target : targets) {
      Supplier<T> answer = () -> question.apply(target);
      asked.put(
          target,
          threads.submit(() -> BACKOFF.retry(ATTEMPTS, ForgeException::isTransient, answer)));
    }
    threads.shutdown();
    Map<Target, T> answers = new LinkedHashMap<>();
    for (Map.Entry<Target, Future<T>> each : asked.entrySet()) {
      try {
        answers.put(each.getKey(), each.getValue().get());
      } catch (ExecutionException e) {
        failed.set(true);
        LOG.error("{}", each.getKey(), e.getCause());
      }
    }
    return answers;
  }

  /** Whether any target has failed to answer. */
  public boolean anyFailed() {
    return failed.get();
  }
}
