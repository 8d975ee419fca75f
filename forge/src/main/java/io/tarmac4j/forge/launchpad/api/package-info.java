/** Launchpad's web service on the shared REST client: OAuth, named operations and entries. */
@NullMarked
package io.tarmac4j.forge.launchpad.api;

import org.jspecify.annotations.NullMarked;
