/** What the stand-ins for hosted forges share: an HTTP server, repositories and pull requests. */
package io.tarmac4j.forge.standin;
