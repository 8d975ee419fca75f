package io.tarmac4j.model.plugin;

import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;

/** A proposal that has landed. */
public record PostCommit(Target target, Proposal proposal, Landing landing) {}
