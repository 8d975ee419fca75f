package io.tarmac4j.merger.worktree;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.git.RemoteTag;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;

/**
 * What a checkout appears to be cloned from.
 *
 * @param tip where the branch is on the remote; only what this commit names is trusted
 * @param tags by full name
 */
public record Origin(Branch branch, ObjectId tip, Map<String, RemoteTag> tags) {}
