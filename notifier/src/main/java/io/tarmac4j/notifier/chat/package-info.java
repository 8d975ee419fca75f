/** Turns what people say on IRC into requests, if they may make them. */
@NullMarked
package io.tarmac4j.notifier.chat;

import org.jspecify.annotations.NullMarked;
