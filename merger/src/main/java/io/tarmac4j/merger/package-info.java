/** The part that merges, verifies and pushes: its routes and its running jobs. */
@NullMarked
package io.tarmac4j.merger;

import org.jspecify.annotations.NullMarked;
