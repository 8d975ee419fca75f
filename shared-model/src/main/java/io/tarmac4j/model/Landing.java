package io.tarmac4j.model;

import java.util.List;

/**
 * A proposal that has landed on trunk.
 *
 * @param commit the commit of trunk that brought it in
 * @param byBot false if someone else pushed the source to trunk; then nothing is announced
 * @param branch trunk's name, without {@code refs/heads/}
 * @param author the landed commit's author
 * @param message the landed commit's message, without the bot's trailers
 * @param files the paths it changed; at most {@link #MAX_FILES} of them
 * @param fileCount how many paths it changed in all
 * @param directoryCount in how many directories those lie
 * @param bugs the bugs it fixes: those linked, and those that its commits and message name
 */
public record Landing(
    Change change,
    String commit,
    boolean byBot,
    String branch,
    Person author,
    String message,
    List<String> files,
    int fileCount,
    int directoryCount,
    List<Long> bugs) {

  /** Limits the size of the event for a large commit. The first and last path are kept. */
  public static final int MAX_FILES = 500;

  /** The same landing, as one that is not the bot's to announce. */
  public Landing notByBot() {
    return new Landing(
        change, commit, false, branch, author, message, files, fileCount, directoryCount, bugs);
  }
}
