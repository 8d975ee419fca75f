package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Target;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a network has established about the sender of one command.
 *
 * @param name the name to record, on an approval for example
 * @param identity all that is known of them, for the log
 * @param allowed the targets of which they are a lander
 * @param hint a likely cause, to add to a refusal
 */
public record Authority(
    String name, String identity, List<Target> allowed, @Nullable String hint) {}
