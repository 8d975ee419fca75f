/** The status of the queues, as text and as JSON. */
@NullMarked
package io.tarmac4j.router.status;

import org.jspecify.annotations.NullMarked;
