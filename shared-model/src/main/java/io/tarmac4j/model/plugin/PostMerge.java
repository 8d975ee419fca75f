package io.tarmac4j.model.plugin;

import io.tarmac4j.model.config.Target;

/** A target whose queue has drained, and how many proposals landed since it last did. */
public record PostMerge(Target target, int landed) {}
