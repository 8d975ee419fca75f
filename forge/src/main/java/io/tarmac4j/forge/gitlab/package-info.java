/** GitLab, hosted or self-managed, as a pull-request forge. */
@NullMarked
package io.tarmac4j.forge.gitlab;

import org.jspecify.annotations.NullMarked;
