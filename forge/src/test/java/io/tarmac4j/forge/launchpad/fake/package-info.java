/** A stateful stand-in for Launchpad's web service, as strict as the real one. */
package io.tarmac4j.forge.launchpad.fake;
