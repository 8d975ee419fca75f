package io.tarmac4j.notifier.chat;

/**
 * What a test of a chat network found, when it found nothing wrong.
 *
 * @param complete false if something could not be tried; the text says what
 */
public record ChatProbe(boolean complete, String text) {}
