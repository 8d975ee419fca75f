/** The one IRC connection, and the only package that knows Camel IRC. */
@NullMarked
package io.tarmac4j.notifier.chat.irc;

import org.jspecify.annotations.NullMarked;
