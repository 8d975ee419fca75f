package io.tarmac4j.model.messages;

import org.jspecify.annotations.Nullable;

/**
 * Someone who asked to land a proposal.
 *
 * @param name the request's {@link Request#requester}
 * @param channel the request's {@link Request#channel}, if it came from chat
 */
public record Asker(String name, @Nullable String channel) {}
