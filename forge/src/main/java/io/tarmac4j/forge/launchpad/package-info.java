/** Launchpad as a forge, and its bugs and package recipes. */
@NullMarked
package io.tarmac4j.forge.launchpad;

import org.jspecify.annotations.NullMarked;
