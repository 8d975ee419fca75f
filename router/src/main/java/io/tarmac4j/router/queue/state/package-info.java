/** The immutable records that make up a target's queue, stored as JSON. */
@NullMarked
package io.tarmac4j.router.queue.state;

import org.jspecify.annotations.NullMarked;
