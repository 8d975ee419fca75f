/** Threads, retries and caches, as every module uses them. */
@NullMarked
package io.tarmac4j.model.concurrent;

import org.jspecify.annotations.NullMarked;
