/** The messages between the parts, their addresses and their JSON. */
@NullMarked
package io.tarmac4j.model.messages;

import org.jspecify.annotations.NullMarked;
