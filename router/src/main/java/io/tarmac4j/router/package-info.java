/** The part that decides: it polls, queues, takes requests and shows what is going on. */
@NullMarked
package io.tarmac4j.router;

import org.jspecify.annotations.NullMarked;
