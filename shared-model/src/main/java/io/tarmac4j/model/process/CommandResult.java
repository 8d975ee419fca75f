package io.tarmac4j.model.process;

import java.time.Duration;

/**
 * How a command ended.
 *
 * @param status its exit status (128 plus the number of a fatal signal), or -1 if it was stopped
 * @param output the head and tail of stdout and stderr together, as plain text
 */
public record CommandResult(Ending ending, int status, String output, Duration took) {

  public enum Ending {
    EXITED,
    TIMED_OUT,
    WENT_SILENT,
    CANCELLED
  }

  public boolean succeeded() {
    return ending == Ending.EXITED && status == 0;
  }
}
