/** What follows an event. Each reaction has its own queue, and is retried on its own. */
@NullMarked
package io.tarmac4j.notifier.reactions;

import org.jspecify.annotations.NullMarked;
