/** What the queues are doing, in words and as JSON, for those who may and may not see it all. */
@NullMarked
package io.tarmac4j.router.status;

import org.jspecify.annotations.NullMarked;
