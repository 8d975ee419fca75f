/** Gitea and Forgejo, as a pull-request forge. */
@NullMarked
package io.tarmac4j.forge.gitea;

import org.jspecify.annotations.NullMarked;
