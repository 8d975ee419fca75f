/** GitHub and GitHub Enterprise Server, as a pull-request forge. */
@NullMarked
package io.tarmac4j.forge.github;

import org.jspecify.annotations.NullMarked;
