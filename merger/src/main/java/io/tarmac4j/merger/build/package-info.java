/** Gives a merged commit a clean work tree, and runs a target's commands there in a sandbox. */
@NullMarked
package io.tarmac4j.merger.build;

import org.jspecify.annotations.NullMarked;
