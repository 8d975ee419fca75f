/**
 * What all pull-request forges share: commands in comments, approvals and their records, branch
 * protection, stacks and the status. A forge implements {@link io.tarmac4j.forge.pulls.PullApi}.
 */
@NullMarked
package io.tarmac4j.forge.pulls;

import org.jspecify.annotations.NullMarked;
