package io.tarmac4j.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The people and bugs behind a proposal, for its commit message.
 *
 * @param author the source repository's owner, or whoever proposed it if that is a team
 * @param reviewer who set Approved
 * @param votes the latest vote of each trusted reviewer
 * @param bugs the numbers of the bugs linked to it
 */
public record Review(Person author, @Nullable Person reviewer, List<Vote> votes, List<Long> bugs) {}
