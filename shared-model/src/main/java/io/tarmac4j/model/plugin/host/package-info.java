/**
 * Finds plugins and runs them, so that a failing one neither stops the bot nor lets a proposal
 * land.
 */
@NullMarked
package io.tarmac4j.model.plugin.host;

import org.jspecify.annotations.NullMarked;
