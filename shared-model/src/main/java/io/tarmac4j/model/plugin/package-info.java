/** The plugin API: the interface to implement, and the arguments of its hooks. */
@NullMarked
package io.tarmac4j.model.plugin;

import org.jspecify.annotations.NullMarked;
