package io.tarmac4j.merger.verify;

import io.tarmac4j.model.Finding;

/** How a target's commands ended, and the head and tail of their output, without secrets. */
public record VerifyResult(Kind kind, Finding finding, String log) {

  public enum Kind {
    PASSED,
    /** The verify command failed or timed out. */
    FAILED,
    /** The verify command ended with status 126 or 127: a program could not be run. */
    NOT_RUNNABLE,
    /** The setup or fixup command failed or timed out. */
    SETUP_FAILED,
    CANCELLED,
    /** This machine failed: a full disk, or a sandbox or process that would not start. */
    OUTAGE
  }

  static VerifyResult passed(String log) {
    return new VerifyResult(Kind.PASSED, Finding.of("passed"), log);
  }
}
