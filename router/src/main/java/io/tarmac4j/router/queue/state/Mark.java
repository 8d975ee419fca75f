package io.tarmac4j.router.queue.state;

/** Flags and counters on a queued approval. Most entries have none. */
public enum Mark {
  /** It was in a build that passed. */
  CLEARED,
  /** It is next built alone on trunk, after the entries ahead of it. */
  ALONE,
  /**
   * It is built and pushed with nothing else in flight, on request or to see whether it causes a
   * fault.
   */
  ISOLATED,
  /** Its approval asked for isolation. */
  ASKED_ALONE,
  /** Its build hit an outage, perhaps because only its own source is unreachable. */
  UNREACHABLE,
  /** How many of its pushes were abandoned after a long outage. */
  UNPUSHED,
  /** How many of its pushes found that the checks which passed do not cover them. */
  STALE_PUSHES,
  /** It failed, but so does trunk. */
  HELD,
  /** How many later approvals of higher priority have landed before it. */
  OUTRANKED,
  /** How many pushes have overtaken it since it last passed. */
  OVERTAKEN,
  /** How many reruns it has used, under {@code verify_retries}. */
  RERUNS,
  SKIPS,
  /** How many of its jobs in a row were lost. */
  LOSSES,
  /** It was in a build for which the outside CI gave no result in time. */
  CI_TIMED_OUT,
  TOLD_OF_CI,
  TOLD_OF_DECLINE,
  TOLD_OF_LOSSES,
  TOLD_OF_HOLD
}
