/** Fixtures for tests of the router, here and end to end. */
@NullMarked
package io.tarmac4j.router.testing;

import org.jspecify.annotations.NullMarked;
