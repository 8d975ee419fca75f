package io.tarmac4j.notifier.chat;

import org.jspecify.annotations.Nullable;

/**
 * A person on a chat network.
 *
 * @param name what to call them; they may change it, so it proves nothing
 * @param id what the server knows them by, whatever their name
 * @param account the account that the server vouched for with their message, if any
 */
public record ChatUser(String network, String name, String id, @Nullable String account) {}
