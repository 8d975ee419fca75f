/** Connects the store, the queues, the previews and the outbox to the broker. */
@NullMarked
package io.tarmac4j.router.core;

import org.jspecify.annotations.NullMarked;
