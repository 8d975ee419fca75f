/** Commands, authority and announcements, for any chat network. Each network is a subpackage. */
@NullMarked
package io.tarmac4j.notifier.chat;

import org.jspecify.annotations.NullMarked;
