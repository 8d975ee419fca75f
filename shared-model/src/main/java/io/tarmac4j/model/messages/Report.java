package io.tarmac4j.model.messages;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** What mergers and notifiers tell the router. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "report")
public sealed interface Report {
  /** The sender, unique to one run of one process. */
  String merger();

  /** A build or a try was picked up. The other jobs are brief, and show only in heartbeats. */
  record Started(String merger, String target, String job) implements Report {}

  /**
   * The next part of what a build's commands printed, free of secrets and terminal codes. A part
   * may be lost. A build that ends at once and prints little sends none.
   *
   * @param run tells apart the runs of a job that was delivered twice
   * @param number counts the parts of one run from 0
   * @param last whether the build has ended, and no part follows
   */
  record Output(String merger, String job, String run, int number, String text, boolean last)
      implements Report {}

  /**
   * A job ended.
   *
   * @param log the head and tail of its commands' output, at most 64 KiB, free of secrets
   * @param millis how long it took
   */
  record Finished(
      String merger, String target, String job, Outcome outcome, String log, long millis)
      implements Report {}

  /**
   * A notifier's state on one chat network, sent every {@link #INTERVAL}.
   *
   * @param troubles for each target whose news cannot be told there, why
   */
  record ChatStatus(String merger, String network, boolean connected, Map<String, String> troubles)
      implements Report {
    public static final Duration INTERVAL = Duration.ofSeconds(5);
  }

  /**
   * A merger is alive. Sent at start, every {@link #INTERVAL}, and with no slots on leaving.
   *
   * @param slots how many builds it runs at once
   * @param running the ids of the jobs it has in hand, of every kind
   */
  record Heartbeat(String merger, int slots, List<String> running) implements Report {
    public static final Duration INTERVAL = Duration.ofSeconds(5);
  }
}
