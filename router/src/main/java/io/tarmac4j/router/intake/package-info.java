/** Finds the approved proposals, and what the queue must know of each. */
@NullMarked
package io.tarmac4j.router.intake;

import org.jspecify.annotations.NullMarked;
