package io.tarmac4j.router.queue;

/**
 * All that is remembered of one target's queue; stored as JSON.
 *
 * @param target the target's name
 * @param epoch begins the id of every job and event, so that ids outlive a lost database
 */
public record QueueState(String target, String epoch) {
  /** A queue that has seen nothing; {@code epoch} is short, random and alphanumeric. */
  public static QueueState empty(String target, String epoch) {
    return new QueueState(target, epoch);
  }
}
