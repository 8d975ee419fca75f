package io.tarmac4j.router.queue.state;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A test that failed on inputs on which a build passed.
 *
 * @param check the named check that ran it, if that had a job of its own
 * @param count how often that was seen
 * @param isPrivate whether it was seen only in builds with a private proposal
 */
public record FlakyTest(
    String name, @Nullable String check, int count, Instant lastSeen, boolean isPrivate) {}
