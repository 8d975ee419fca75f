/** The state directory: who may use it, and what the last user left in it. */
@NullMarked
package io.tarmac4j.deploy.state;

import org.jspecify.annotations.NullMarked;
