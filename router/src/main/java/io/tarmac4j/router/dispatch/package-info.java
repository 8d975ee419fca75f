/** Applies each input to its queue, and commits the result with the messages that follow. */
@NullMarked
package io.tarmac4j.router.dispatch;

import org.jspecify.annotations.NullMarked;
