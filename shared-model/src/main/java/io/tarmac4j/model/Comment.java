package io.tarmac4j.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A comment on a proposal.
 *
 * @param time when it was written, if the forge records that
 * @param author who wrote it, if the forge records that
 */
public record Comment(String text, @Nullable Instant time, @Nullable String author) {}
