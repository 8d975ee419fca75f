/** Reads an outside CI's results for the staged builds, and deletes their branches. */
@NullMarked
package io.tarmac4j.router.ci;

import org.jspecify.annotations.NullMarked;
