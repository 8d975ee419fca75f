/** The one vocabulary of requests that chat, HTTP, the queue and the command line share. */
@NullMarked
package io.tarmac4j.model.request;

import org.jspecify.annotations.NullMarked;
