package io.tarmac4j.merger.mirror;

import java.util.List;
import org.eclipse.jgit.lib.ObjectId;

/**
 * The result of a tree merge.
 *
 * @param tree the merged tree; with conflict markers in it unless it is clean
 * @param clean whether {@code git merge} would commit it
 * @param conflicts the paths that conflict
 */
public record TreeMergeResult(ObjectId tree, boolean clean, List<String> conflicts) {}
