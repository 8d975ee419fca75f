/** The plain Git forge, which keeps proposals in the remote itself, under {@code refs/tarmac/}. */
@NullMarked
package io.tarmac4j.forge.plain;

import org.jspecify.annotations.NullMarked;
