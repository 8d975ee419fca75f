package io.tarmac4j.merger.gate;

import io.tarmac4j.model.plugin.Decision;
import java.io.IOException;

/** One built-in rule, which passes, rejects or skips as a plugin does. */
interface Gate<T> {
  Decision check(T subject) throws IOException;
}
