/** A target's queue as a pure function of its state and one input: no clock, I/O or Camel. */
@NullMarked
package io.tarmac4j.router.queue.rules;

import org.jspecify.annotations.NullMarked;
