/** Requests package builds once a queue has drained. */
@NullMarked
package io.tarmac4j.notifier.recipes;

import org.jspecify.annotations.NullMarked;
