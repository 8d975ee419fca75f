/** Starts the parts: once from cron, all in one process, or each in its own. */
@NullMarked
package io.tarmac4j.deploy.run;

import org.jspecify.annotations.NullMarked;
