package io.tarmac4j.model;

/**
 * Why a proposal does not land, free of secrets.
 *
 * @param summary one line for chat and status, such as "verify_command failed with status 1"
 * @param comment the full explanation, posted on the proposal
 */
public record Finding(String summary, String comment) {
  public static Finding of(String summary) {
    return new Finding(summary, summary);
  }
}
