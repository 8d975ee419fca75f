/** Checks a commit out into a clean work tree that is reused from build to build. */
@NullMarked
package io.tarmac4j.merger.worktree;

import org.jspecify.annotations.NullMarked;
