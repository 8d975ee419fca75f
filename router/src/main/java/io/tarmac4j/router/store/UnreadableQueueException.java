package io.tarmac4j.router.store;

/** One target's stored queue cannot be parsed. The database and the other targets still work. */
public final class UnreadableQueueException extends RuntimeException {
  private static final long serialVersionUID = 1;

  UnreadableQueueException(String target, String reason) {
    super(
        "%s is stopped, since its row in the table 'queues' cannot be read (%s); restore the row, or delete it to start with an empty queue"
            .formatted(target, reason));
  }
}
