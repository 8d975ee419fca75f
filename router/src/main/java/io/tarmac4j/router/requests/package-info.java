/** Requests from chat, HTTP and the message queue, handled in one place. */
@NullMarked
package io.tarmac4j.router.requests;

import org.jspecify.annotations.NullMarked;
