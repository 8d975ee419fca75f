package io.tarmac4j.notifier.chat;

/**
 * A person on a chat network.
 *
 * @param name what to call them; they may change it, so it proves nothing
 * @param id what the server knows them by, whatever their name
 */
public record ChatUser(String network, String name, String id) {}
