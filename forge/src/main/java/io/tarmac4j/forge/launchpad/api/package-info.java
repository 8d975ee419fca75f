/** How to talk to Launchpad's web service: credentials, operations, paging and passing faults. */
@NullMarked
package io.tarmac4j.forge.launchpad.api;

import org.jspecify.annotations.NullMarked;
