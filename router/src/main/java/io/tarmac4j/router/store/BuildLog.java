package io.tarmac4j.router.store;

import java.time.Instant;
import java.util.List;

/**
 * What a job's commands printed, when it ended and how long it took.
 *
 * @param proposals those that it built, with those beneath them
 * @param isPrivate whether any of them is private
 */
public record BuildLog(
    String job,
    String target,
    String merger,
    List<String> proposals,
    boolean isPrivate,
    Instant time,
    long millis,
    String text) {}
