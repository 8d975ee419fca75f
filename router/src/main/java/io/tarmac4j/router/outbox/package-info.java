/** Sends committed jobs and events to the broker. */
@NullMarked
package io.tarmac4j.router.outbox;

import org.jspecify.annotations.NullMarked;
