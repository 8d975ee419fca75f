/** Matrix as a chat network, through the client-server API. */
@NullMarked
package io.tarmac4j.notifier.chat.matrix;

import org.jspecify.annotations.NullMarked;
