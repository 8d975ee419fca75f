/**
 * Artemis: the embedded broker, its addresses and logins, and the parts' connections to a broker.
 */
@NullMarked
package io.tarmac4j.deploy.broker;

import org.jspecify.annotations.NullMarked;
