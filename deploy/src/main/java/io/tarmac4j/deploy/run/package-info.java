/** The same routes in each shape that they run in: once from cron, all in one process, or apart. */
@NullMarked
package io.tarmac4j.deploy.run;

import org.jspecify.annotations.NullMarked;
