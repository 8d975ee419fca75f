/** Talks to Git: runs the program, opens repositories, and lists, fetches and pushes refs. */
@NullMarked
package io.tarmac4j.forge.git;

import org.jspecify.annotations.NullMarked;
