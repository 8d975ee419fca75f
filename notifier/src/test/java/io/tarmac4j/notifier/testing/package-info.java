/** A real IRC server on loopback, and clients of it, for tests. */
@NullMarked
package io.tarmac4j.notifier.testing;

import org.jspecify.annotations.NullMarked;
