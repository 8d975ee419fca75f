package io.tarmac4j.model.plugin;

import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;
import java.nio.file.Path;

/**
 * A proposal, merged but not yet verified.
 *
 * @param commit the commit that would land it
 * @param tree a work tree at that commit; what is written there is never committed
 */
public record PreCommit(Target target, Proposal proposal, String commit, Path tree) {}
