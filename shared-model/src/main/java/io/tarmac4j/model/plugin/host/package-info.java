/** Finds plugins and runs them, so that none can stop the bot or let a proposal slip through. */
@NullMarked
package io.tarmac4j.model.plugin.host;

import org.jspecify.annotations.NullMarked;
