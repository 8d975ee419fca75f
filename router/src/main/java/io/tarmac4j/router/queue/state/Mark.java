package io.tarmac4j.router.queue.state;

/** What is counted against a queued approval. Most have no mark at all. */
public enum Mark {
  /** It was in a build that passed. */
  CLEARED,
  /** Its next build has nothing unlanded beneath it, and waits for those ahead. */
  ALONE,
  /** It is built and pushed with nothing else in flight, to see whether it causes a fault. */
  ISOLATED,
  /** An outage met its build; it may be only its source that cannot be reached. */
  UNREACHABLE,
  /** Its pushes that met an outage for so long that they were given up. */
  UNPUSHED,
  /** It failed, but so does trunk. */
  HELD,
  /** Landings of later approvals that had a higher priority. */
  OUTRANKED,
  /** Landings from behind it in the queue, since it was last built alone. */
  OVERTAKEN,
  /** Failures that were forgiven, under {@code verify_retries}. */
  RERUNS,
  SKIPS,
  /** Its jobs that were lost, since one last ended. */
  LOSSES,
  TOLD_OF_DECLINE,
  TOLD_OF_LOSSES,
  TOLD_OF_HOLD
}
