package io.tarmac4j.router.store;

import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;

/** Reads the JSON in a row. */
final class StoredJson {
  private StoredJson() {}

  /** What cannot be read is the database's fault, and not that of the message being handled. */
  static <T> T read(String json, Class<T> type) {
    try {
      return Json.read(json, type);
    } catch (MalformedException e) {
      throw new StoreException(
          "cannot read a stored " + type.getSimpleName() + ": " + e.getMessage());
    }
  }
}
