package io.tarmac4j.model.plugin;

import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;
import java.util.List;

/** A build that is about to merge these proposals, in this order. */
public record PreMerge(Target target, List<Proposal> proposals) {}
