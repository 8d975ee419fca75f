/** What follows a verdict: each reaction on a queue of its own, retried on its own. */
@NullMarked
package io.tarmac4j.notifier;

import org.jspecify.annotations.NullMarked;
