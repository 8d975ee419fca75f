/** The part that merges, verifies and pushes: its routes, and the jobs that it has in hand. */
@NullMarked
package io.tarmac4j.merger;

import org.jspecify.annotations.NullMarked;
