/** What a plugin implements, and what it is told. */
@NullMarked
package io.tarmac4j.model.plugin;

import org.jspecify.annotations.NullMarked;
