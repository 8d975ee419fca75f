package io.tarmac4j.deploy.faults;

import io.tarmac4j.model.CommitCheck.State;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A CI that a push starts, and that posts the statuses "build" and "test". The second fails if a
 * file's name begins with "broken". It obeys "[skip ci]", and records trunk's moves.
 */
final class StatusCi {
  /** A push to trunk. */
  record Move(String from, String to) {}

  final List<Move> moves = new CopyOnWriteArrayList<>();
  final AtomicInteger running = new AtomicInteger();

  private final CiSite site;
  private final Set<Map<String, String>> passed = ConcurrentHashMap.newKeySet();
  private final List<CompletableFuture<Void>> runs = new CopyOnWriteArrayList<>();
  private volatile CompletableFuture<Void> gate = CompletableFuture.completedFuture(null);

  StatusCi(CiSite site) throws IOException {
    this.site = site;
    site.watch(this::pushed);
  }

  /** Builds that start from now on stay pending until {@link #release}. */
  void hold() {
    gate = new CompletableFuture<>();
  }

  void release() {
    gate.complete(null);
  }

  /** How many builds it has run. Throws if one of them went wrong. */
  int builds() {
    runs.forEach(CompletableFuture::join);
    return runs.size();
  }

  boolean hasPassedTheTreeOf(String commit) {
    return passed.contains(site.files(commit));
  }

  private void pushed(CiSite.Push push) {
    String commit = push.to();
    if (push.branch().equals("main")) {
      moves.add(new Move(push.from(), commit));
    } else if (push.branch().startsWith("tarmac/") && !push.message().contains("[skip ci]")) {
      var held = gate;
      runs.add(
          CompletableFuture.runAsync(() -> start(commit))
              .thenCombine(held, (started, released) -> commit)
              .thenAcceptAsync(this::finish));
    }
  }

  private void start(String commit) {
    site.pulls().postCheck(commit, "build", State.SUCCESS);
    site.pulls().postCheck(commit, "test", State.PENDING);
    running.incrementAndGet();
  }

  private void finish(String commit) {
    Map<String, String> files = site.files(commit);
    boolean good = files.keySet().stream().noneMatch(name -> name.startsWith("broken"));
    if (good) {
      passed.add(files);
    }
    running.decrementAndGet();
    site.pulls().postCheck(commit, "test", good ? State.SUCCESS : State.FAILURE);
  }
}
