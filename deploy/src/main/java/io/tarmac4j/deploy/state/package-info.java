/** The state directory: its locks, and whether the last run left work unfinished. */
@NullMarked
package io.tarmac4j.deploy.state;

import org.jspecify.annotations.NullMarked;
