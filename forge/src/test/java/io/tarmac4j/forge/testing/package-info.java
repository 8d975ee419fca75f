/** Real repositories and servers for tests, and the suite that every forge must pass. */
@NullMarked
package io.tarmac4j.forge.testing;

import org.jspecify.annotations.NullMarked;
