/** The pages that show the queues, rendered on the server. */
@NullMarked
package io.tarmac4j.router.web.dashboard;

import org.jspecify.annotations.NullMarked;
