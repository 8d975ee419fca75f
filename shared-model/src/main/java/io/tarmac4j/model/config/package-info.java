/** The settings: where files live, how tarmac.conf is read, and every key with its type. */
@NullMarked
package io.tarmac4j.model.config;

import org.jspecify.annotations.NullMarked;
