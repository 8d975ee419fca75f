/** Runs the queues: feeds each input to the pure function, stores what follows, and sends it. */
@NullMarked
package io.tarmac4j.router.core;

import org.jspecify.annotations.NullMarked;
