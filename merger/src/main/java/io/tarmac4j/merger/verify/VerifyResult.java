package io.tarmac4j.merger.verify;

import io.tarmac4j.model.Finding;

/** What came of a target's commands. No text in it holds a secret. */
public sealed interface VerifyResult {
  /** Each command that ran, with the head and tail of its output. */
  String log();

  /** Every command exited 0. */
  record Passed(String log) implements VerifyResult {}

  /** The verify command exited with another status. */
  record Failed(Finding finding, String log) implements VerifyResult {}

  /** The verify command ran, or was silent, for too long. */
  record TimedOut(Finding finding, String log) implements VerifyResult {}

  /** The setup or fixup command failed or timed out, which is a skip. */
  record SetupFailed(Finding finding, String log) implements VerifyResult {}

  /** The build was cancelled, and says nothing of the tree. */
  record Cancelled(String log) implements VerifyResult {}

  /** This machine failed: a full disk, or a sandbox or process that would not start. */
  record Outage(String reason, String log) implements VerifyResult {}
}
